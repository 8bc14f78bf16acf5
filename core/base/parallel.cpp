#include "core/base/parallel.h"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

#include <optional>

#include "core/base/stopwatch.h"

#ifdef __x86_64__
#include <pmmintrin.h>
#endif

namespace ldpm {
namespace {

// The stress in an open crack decays into denormal numbers, which are many times slower. Setting the mode in every
// task keeps results independent of the thread that runs it.
class FlushDenormals {
#ifdef __x86_64__
 public:
  FlushDenormals() { _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON); }
  ~FlushDenormals() { _mm_setcsr(saved_); }

 private:
  unsigned saved_ = _mm_getcsr();
#endif
};

thread_local double seconds_in_loops = 0;

}  // namespace

void parallel_ranges(std::size_t count, std::size_t grain, const void* body,
                     void (*call)(const void* body, std::size_t begin, std::size_t end)) {
  using Range = tbb::blocked_range<std::size_t>;
  const auto run = [&](const Range& range) {
    [[maybe_unused]] const FlushDenormals flush;
    call(body, range.begin(), range.end());
  };
  if (count <= grain) {
    run(Range(0, count));
  } else {
    Stopwatch stopwatch;
    const double before = seconds_in_loops;  // A loop within this one must not count twice.
    tbb::parallel_for(Range(0, count, grain), run);
    seconds_in_loops = before + stopwatch.lap();
  }
}

std::size_t usual_batch() {
  constexpr std::size_t kPerThread = 8;
  return kPerThread * tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
}

double parallel_seconds() { return seconds_in_loops; }

void limit_threads(std::size_t threads) {
  static std::optional<tbb::global_control> limit;
  limit.reset();
  if (threads > 0) limit.emplace(tbb::global_control::max_allowed_parallelism, threads);
}

}  // namespace ldpm
