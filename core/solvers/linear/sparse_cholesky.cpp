#include "core/solvers/linear/sparse_cholesky.h"

#include <cholmod.h>
#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <utility>

#include "core/solvers/solver.h"

namespace ldpm {
namespace {

// Results must not depend on the threads, and a job must keep to the cores that it was given. Which of these libraries
// CHOLMOD has brought in depends on the system.
void keep_libraries_serial() {
  for (const auto& [name, value] :
       {std::pair("openblas_set_num_threads", 1), std::pair("omp_set_max_active_levels", 0)}) {
    if (void* const setter = ::dlsym(RTLD_DEFAULT, name)) reinterpret_cast<void (*)(int)>(setter)(value);
  }
}

// OpenBLAS maps a buffer at its first call and keeps it. If there is no room, it tries again for ever. So that call is
// made here, right after the room has been found.
void claim_blas_buffer() {
  constexpr std::size_t kBufferBytes = std::size_t{129} << 20;
  static bool claimed = false;
  void* const cholesky = ::dlsym(RTLD_DEFAULT, "dpotrf_");
  if (claimed || cholesky == nullptr || ::dlsym(RTLD_DEFAULT, "openblas_get_config") == nullptr) return;
  void* const room = ::mmap(nullptr, kBufferBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) throw std::bad_alloc();
  ::munmap(room, kBufferBytes);
  const int size = 1;
  double entry = 1;
  int info = 0;
  using Dpotrf = void (*)(const char*, const int*, double*, const int*, int*);
  reinterpret_cast<Dpotrf>(cholesky)("L", &size, &entry, &size, &info);
  claimed = true;
}

void check(bool succeeded, int status) {
  if (succeeded && status >= CHOLMOD_OK) return;
  if (status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status == CHOLMOD_TOO_LARGE) {
    throw SolverFailure(
        "the cells are too many for the factorisation of their stiffness; raise voronoi.min_distance, or use a smaller "
        "specimen");
  }
  throw SolverFailure(
      fmt::format("CHOLMOD failed with status {}; run the job again, and report it if it recurs", status));
}

cholmod_sparse view_of(const UpperTriangle& matrix) {
  const std::size_t size = matrix.column_starts.size() - 1;
  return {.nrow = size,
          .ncol = size,
          .nzmax = matrix.values.size(),
          .p = matrix.column_starts.data(),
          .i = matrix.rows.data(),
          .x = matrix.values.data(),
          .stype = 1,
          .itype = CHOLMOD_INT,
          .xtype = CHOLMOD_REAL,
          .dtype = CHOLMOD_DOUBLE,
          .sorted = 1,
          .packed = 1};
}

}  // namespace

struct SparseCholesky::Library {
  cholmod_common common;
  cholmod_factor* factor = nullptr;
};

SparseCholesky::SparseCholesky() : library_(std::make_unique<Library>()) {
  keep_libraries_serial();
  claim_blas_buffer();
  cholmod_common& common = library_->common;
  const bool started = cholmod_start(&common) != 0;
  check(started, common.status);
  common.print = 0;
  common.supernodal = CHOLMOD_SUPERNODAL;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_METIS;
}

SparseCholesky::~SparseCholesky() {
  cholmod_free_factor(&library_->factor, &library_->common);
  cholmod_finish(&library_->common);
}

void SparseCholesky::factorise(const UpperTriangle& matrix) {
  auto& [common, factor] = *library_;
  cholmod_sparse view = view_of(matrix);
  if (factor == nullptr) {
    factor = cholmod_analyze(&view, &common);
    check(factor != nullptr, common.status);
  }
  // When METIS runs out of memory, CHOLMOD turns to another ordering, which needs more and rounds differently.
  if (factor->ordering != CHOLMOD_METIS) throw std::bad_alloc();
  std::array<double, 2> shift{};
  const bool succeeded = cholmod_factorize_p(&view, shift.data(), nullptr, 0, factor, &common) != 0;
  check(succeeded, common.status);
  if (factor->minor != factor->n)
    throw SolverFailure("the stiffness matrix is singular; add supports that hold the specimen");
}

std::vector<double> SparseCholesky::solve(std::vector<double> loads) const {
  auto& [common, factor] = *library_;
  cholmod_dense view{.nrow = loads.size(),
                     .ncol = 1,
                     .nzmax = loads.size(),
                     .d = loads.size(),
                     .x = loads.data(),
                     .xtype = CHOLMOD_REAL,
                     .dtype = CHOLMOD_DOUBLE};
  // CHOLMOD 3 checks only the last of a solve's allocations, and would crash after an earlier one has failed.
  common.error_handler = [](int status, const char*, int, const char*) { check(true, status); };
  cholmod_dense* solution = cholmod_solve(CHOLMOD_A, factor, &view, &common);
  common.error_handler = nullptr;
  const int status = common.status;
  const bool succeeded = solution != nullptr;
  if (succeeded) std::copy_n(static_cast<const double*>(solution->x), loads.size(), loads.begin());
  cholmod_free_dense(&solution, &common);
  check(succeeded, status);
  return loads;
}

}  // namespace ldpm
