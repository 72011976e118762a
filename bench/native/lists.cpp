// The list cases on Boost.Intrusive. The work is push, reverse, sort or write, and the input is two
// ranks for each item.
#include <boost/intrusive/list.hpp>

#include "measure.hpp"

struct Item : boost::intrusive::list_base_hook<> {
  int32_t a, b, value = 0;
};

int main(int, char** arguments) {
  const Job job(arguments);
  const auto a = readIntegers(job.size + 1), b = readIntegers(job.size + 1);
  std::vector<Item> items(job.size + 1);
  boost::intrusive::list<Item> list;
  for (size_t i = 1; i <= job.size; i++) {
    items[i].a = a[i], items[i].b = b[i];
    list.push_back(items[i]);
  }

  const auto answer = [&] {
    uint32_t digest = 0;
    for (const auto& item : list) digest = digest * 31 + (&item - items.data()) + item.value;
    return digest;
  };
  const auto push = [&] {
    list.clear();
    for (size_t i = job.size; i >= 1; i--) list.push_back(items[i]);
  };
  const auto reverse = [&] { list.reverse(); };
  size_t turn = 0;
  const auto sort = [&] {
    if (turn++ % 2 == 0) list.sort([](const Item& p, const Item& q) { return p.a < q.a; });
    else list.sort([](const Item& p, const Item& q) { return p.b < q.b; });
  };
  const auto write = [&] {
    for (auto& item : list) item.value++;
  };

  if (job.work == "push") measure(job, push, answer);
  else if (job.work == "reverse") measure(job, reverse, answer);
  else if (job.work == "sort") measure(job, sort, answer);
  else if (job.work == "write") measure(job, write, answer);
  else return 2;
}
