#pragma once

#include <filesystem>
#include <functional>

#include "server/service/session.h"

namespace ldpm {

namespace v1 {
class MeasuredTable;
class ReadTableRequest;
}  // namespace v1

// A worker reads the table, and the server keeps nothing of it.
class Tables : public Operations {
 public:
  using Operations::Operations;

  // Checks. It gives up once `is_abandoned` holds.
  v1::MeasuredTable read(const v1::ReadTableRequest& request, const std::function<bool()>& is_abandoned) const;
  // Checks. The content is the upload's file errands::kTableInput. Returns a file that goes with the upload.
  std::filesystem::path read_as_json(const v1::ReadTableRequest& request, const StagedJob& upload) const;
};

}  // namespace ldpm
