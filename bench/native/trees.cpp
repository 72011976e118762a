// The tree cases on Boost.Intrusive, as the limit that native code sets. The work is red-black or
// treap, and the input is the keys, the priorities and the victims.
#include <boost/intrusive/set.hpp>
#include <boost/intrusive/treap_set.hpp>

#include "measure.hpp"

namespace intrusive = boost::intrusive;

template <class Hook>
struct Item : Hook {
  int32_t key, priority;
  friend bool operator<(const Item& a, const Item& b) { return a.key < b.key; }
  friend bool priority_order(const Item& a, const Item& b) { return a.priority < b.priority; }
};

template <class Tree>
void measureTree(const Job& job) {
  const size_t size = job.size;
  const auto keys = readIntegers(size + 1), priorities = readIntegers(size + 1);
  const auto victims = readIntegers(size / 2);
  std::vector<typename Tree::value_type> items(size + 1);
  for (size_t i = 1; i <= size; i++) items[i].key = keys[i], items[i].priority = priorities[i];

  Tree tree;
  uint32_t digest = 0;
  const auto run = [&] {
    for (size_t i = 1; i <= size; i++) tree.insert(items[i]);
    for (const auto victim : victims) tree.erase(tree.iterator_to(items[victim]));
    while (!tree.empty()) {
      digest = digest * 31 + (&*tree.begin() - items.data());
      tree.erase(tree.begin());
    }
  };
  measure(job, run, [&] { return digest; });
}

int main(int, char** arguments) {
  const Job job(arguments);
  if (job.work == "treap") {
    measureTree<intrusive::treap_multiset<Item<intrusive::bs_set_base_hook<>>>>(job);
  } else {
    measureTree<intrusive::multiset<Item<intrusive::set_base_hook<>>>>(job);
  }
}
