// What bench/measure.js does, for a native contender. Its command line is
// WORK SIZE ANSWER_RUNS REPEATS PHASE_MS, and its input is 32-bit integers.
#pragma once
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

struct Job {
  std::string work;
  size_t size, answerRuns, repeats;
  double phaseMs;

  explicit Job(char** arguments)
      : work(arguments[1]),
        size(std::stoul(arguments[2])),
        answerRuns(std::stoul(arguments[3])),
        repeats(std::stoul(arguments[4])),
        phaseMs(std::stod(arguments[5])) {}
};

inline std::vector<int32_t> readIntegers(size_t count) {
  std::vector<int32_t> values(count);
  if (std::fread(values.data(), sizeof(int32_t), count, stdin) != count) std::exit(1);
  return values;
}

// Prints the answer after a fixed number of runs and, unless REPEATS is 0, the median nanoseconds
// for each item.
template <class Run, class Answer>
void measure(const Job& job, Run run, Answer answer) {
  for (size_t i = 0; i < job.answerRuns; i++) run();
  std::printf("{\"answer\":%d", int32_t(answer()));
  if (job.repeats > 0) {
    std::vector<double> times;
    for (double total = 0; total < job.phaseMs * 1e6 || times.size() < job.repeats;) {
      const auto start = std::chrono::steady_clock::now();
      run();
      const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
      times.push_back(time.count());
      total += time.count();
    }
    std::sort(times.begin(), times.end());
    // Reading the answer again keeps the compiler from dropping the timed work.
    [[maybe_unused]] volatile auto kept = answer();
    std::printf(",\"value\":%f", times[times.size() / 2] / job.size);
  }
  std::puts("}");
}
