#pragma once

#include <filesystem>

namespace ldpm {

// The layout of a job folder, which is the whole contract between the server and a worker.
struct JobFolder {
  static constexpr unsigned kFormatVersion = 1;
  // A worker that cannot even write its status says so by exiting with this.
  static constexpr int kDiskFullExitCode = 3;

  std::filesystem::path root;

  // Written by the server.
  std::filesystem::path order() const { return root / "order.pb"; }
  std::filesystem::path inputs() const { return root / "inputs"; }
  std::filesystem::path log() const { return root / "worker.log"; }
  std::filesystem::path batch_script() const { return root / "batch.sh"; }

  // Written by the check of a small specimen, and removed with the checkpoints. A job runs without it too.
  std::filesystem::path mesh() const { return root / "mesh"; }

  // Written by the worker, which holds the lock for as long as it lives.
  std::filesystem::path lock() const { return root / "lock"; }
  std::filesystem::path status() const { return root / "status.pb"; }
  std::filesystem::path checkpoint() const { return root / "checkpoint"; }
  std::filesystem::path previous_checkpoint() const { return root / "checkpoint.previous"; }
  std::filesystem::path results() const { return root / "results"; }
  std::filesystem::path curve() const { return results() / "curve.csv"; }

  // And the mesh, and what is left of unfinished ones.
  void remove_checkpoints() const {
    std::error_code ignored;
    for (std::filesystem::path file : {checkpoint(), previous_checkpoint(), mesh()}) {
      std::filesystem::remove(file, ignored);
      std::filesystem::remove(file += ".part", ignored);
    }
  }
};

}  // namespace ldpm
