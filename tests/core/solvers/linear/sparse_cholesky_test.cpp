#include "core/solvers/linear/sparse_cholesky.h"

#include <SuiteSparse_config.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <set>
#include <utility>

namespace ldpm {
namespace {

// Makes one of CHOLMOD's allocations fail, counting from 1. It frees what a solve that is thrown out of leaves behind.
class FailingAllocation {
 public:
  explicit FailingAllocation(int which) {
    countdown_ = which;
    SuiteSparse_config.malloc_func = [](std::size_t bytes) { return allocate(1, bytes); };
    SuiteSparse_config.calloc_func = allocate;
    SuiteSparse_config.realloc_func = [](void* block, std::size_t bytes) {
      blocks_.erase(block);
      return *blocks_.insert(std::realloc(block, bytes)).first;
    };
    SuiteSparse_config.free_func = [](void* block) {
      blocks_.erase(block);
      std::free(block);
    };
  }
  ~FailingAllocation() {
    for (void* const block : std::exchange(blocks_, {})) std::free(block);
    SuiteSparse_config = usual_;
  }

  static bool has_happened() { return countdown_ <= 0; }

 private:
  static void* allocate(std::size_t count, std::size_t bytes) {
    return --countdown_ == 0 ? nullptr : *blocks_.insert(std::calloc(count, bytes)).first;
  }

  static inline int countdown_ = 0;
  static inline std::set<void*> blocks_;
  SuiteSparse_config_struct usual_ = SuiteSparse_config;
};

// A chain of unit springs from a wall, pulled at its end by a unit force, moves by 1, 2, 3 and so on.
TEST(SparseCholesky, GivesTheRightAnswerOrNoneWhicheverAllocationFails) {
  constexpr int kSprings = 40;
  std::vector<int> starts = {0, 1};
  std::vector<int> rows = {0};
  std::vector<double> values = {2};
  for (int column = 1; column < kSprings; ++column) {
    rows.insert(rows.end(), {column - 1, column});
    values.insert(values.end(), {-1, column + 1 < kSprings ? 2.0 : 1.0});
    starts.push_back(static_cast<int>(rows.size()));
  }
  std::vector<double> loads(kSprings);
  loads.back() = 1;

  int failed_solves = 0;
  for (int which = 1;; ++which) {
    const FailingAllocation failure(which);
    bool is_solving = false;
    try {
      SparseCholesky cholesky;
      cholesky.factorise({starts, rows, values});
      is_solving = true;
      const std::vector<double> motion = cholesky.solve(loads);
      for (int i = 0; i < kSprings; ++i) ASSERT_NEAR(motion[i], i + 1, 1e-9) << which;
    } catch (const std::bad_alloc&) {
      ASSERT_TRUE(FailingAllocation::has_happened());
      failed_solves += is_solving ? 1 : 0;
    }
    if (!FailingAllocation::has_happened()) break;
  }
  EXPECT_GT(failed_solves, 0);
}

}  // namespace
}  // namespace ldpm
