import { f32, ForwardList, List, NONE, World } from "../../dist/index.js";

export const title = "Allocation: 1,000 entities through the algorithms of both lists";
export const unit = "round";
export const size = 1000;
export const repeats = 1000;
export const target = { bytes: 1000 };

export const contenders = {
  hookwork(size) {
    const world = new World({ capacity: size });
    const Card = world.component("Card", { rank: f32 });
    const deck = new List(world, "deck");
    const hand = new ForwardList(world, "hand", { mode: "safe" });
    const cards = Array.from({ length: size }, () => world.spawn(Card));
    let calls = 0;
    const count = () => void calls++;
    world.onRemove(hand, count);
    // A fraction that a comparator returns may be boxed, which is beyond the library's reach.
    const byRank = (a, b) => +(Card.rank[a] > Card.rank[b]) - +(Card.rank[a] < Card.rank[b]);
    const isTie = (a, b) => Card.rank[a] === Card.rank[b];
    const shuffle = (e) => void (Card.rank[e] = world.random());

    function play(list, other) {
      list.assign(cards);
      list.each(shuffle);
      other.splice(NONE, list, cards[0], cards[size >> 1]);
      list.sort(byRank);
      other.sort(byRank);
      calls += list.compare(other, byRank) + list.equals(other);
      list.swap(other);
      list.merge(other, byRank);
      list.unique(isTie);
      list.reverse();
      list.rotate(-7);
      list.swapMembers(list.first(), list.last());
      list.popFrontAndDispose(count);
      list.eraseRange(list.first(), list.last());
      list.insertRange(NONE, cards);
      list.clear();
    }
    const run = () => {
      play(deck, hand);
      play(hand, deck);
    };
    return { run, answer: () => calls };
  },
};
