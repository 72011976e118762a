// The tree cases on Boost.Intrusive, as the limit that native code sets.
// Usage: trees red-black|treap SIZE REPEATS, with the keys, priorities and victims on standard
// input as 32-bit integers. Prints what bench/measure.js would.
#include <algorithm>
#include <boost/intrusive/set.hpp>
#include <boost/intrusive/treap_set.hpp>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

namespace intrusive = boost::intrusive;

template <class Hook>
struct Item : Hook {
  int32_t key, priority;
  friend bool operator<(const Item& a, const Item& b) { return a.key < b.key; }
  friend bool priority_order(const Item& a, const Item& b) { return a.priority < b.priority; }
};

std::vector<int32_t> readIntegers(size_t count) {
  std::vector<int32_t> values(count);
  if (std::fread(values.data(), sizeof(int32_t), count, stdin) != count) std::exit(1);
  return values;
}

template <class Tree>
void measure(size_t size, int repeats) {
  const auto keys = readIntegers(size + 1), priorities = readIntegers(size + 1);
  const auto victims = readIntegers(size / 2);
  std::vector<typename Tree::value_type> items(size + 1);
  for (size_t i = 1; i <= size; i++) items[i].key = keys[i], items[i].priority = priorities[i];

  Tree tree;
  uint32_t digest = 0;
  std::vector<double> times;
  for (int run = 0; run < 2 * repeats; run++) {
    const auto start = std::chrono::steady_clock::now();
    for (size_t i = 1; i <= size; i++) tree.insert(items[i]);
    for (const auto victim : victims) tree.erase(tree.iterator_to(items[victim]));
    while (!tree.empty()) {
      digest = digest * 31 + (&*tree.begin() - items.data());
      tree.erase(tree.begin());
    }
    const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
    if (run >= repeats) times.push_back(time.count() / size);
  }
  std::sort(times.begin(), times.end());
  std::printf("{\"value\":%f,\"answer\":%d}\n", times[times.size() / 2], int32_t(digest));
}

int main(int, char** arguments) {
  const size_t size = std::stoul(arguments[2]);
  const int repeats = std::stoi(arguments[3]);
  if (std::string(arguments[1]) == "treap") {
    measure<intrusive::treap_multiset<Item<intrusive::bs_set_base_hook<>>>>(size, repeats);
  } else {
    measure<intrusive::multiset<Item<intrusive::set_base_hook<>>>>(size, repeats);
  }
}
