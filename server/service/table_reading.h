#pragma once

#include <filesystem>
#include <functional>

#include "common/errands.h"
#include "ldpm/v1/tables.pb.h"
#include "server/service/errands/errand.h"
#include "server/service/session.h"
#include "server/service/uploads/staged_job.h"

namespace ldpm {

// A worker reads the table, and the server keeps nothing of it.
class Tables : public Operations {
 public:
  using Operations::Operations;

  // Checks. It gives up once `is_abandoned` holds.
  v1::MeasuredTable read(const v1::ReadTableRequest& request, const std::function<bool()>& is_abandoned) const {
    backend_.data.room().require_room(request.content().size());
    const StagedJob staging(backend_.data, 0, [&] {
      session_.confirm();
      if (is_abandoned()) throw ServiceError(kAbandoned, "the call was cancelled");
    });
    return ask_worker<v1::MeasuredTable>({errands::kReadTable, kDoing}, request.SerializeAsString(), staging,
                                         backend_.options);
  }

  // Checks. The content is the upload's file errands::kTableInput. Returns a file that goes with the upload.
  std::filesystem::path read_as_json(const v1::ReadTableRequest& request, const StagedJob& upload) const {
    return run_errand({errands::kReadTableAsJson, kDoing}, request.SerializeAsString(), upload, backend_.options);
  }

 private:
  static constexpr const char* kDoing = "reading the table";
};

}  // namespace ldpm
