#include "server/service/table_reading.h"

#include "common/errands.h"
#include "ldpm/v1/tables.pb.h"
#include "server/service/errands/errand.h"

namespace ldpm {
namespace {

constexpr const char* kDoing = "reading the table";

}  // namespace

v1::MeasuredTable Tables::read(const v1::ReadTableRequest& request, const std::function<bool()>& is_abandoned) const {
  backend_.data.room().require_room(request.content().size());
  const StagedJob staging(backend_.data, 0, [&] {
    session_.confirm();
    if (is_abandoned()) throw ServiceError(ServiceError::Kind::kAbandoned, "the call was cancelled");
  });
  return ask_worker<v1::MeasuredTable>({errands::kReadTable, kDoing}, request.SerializeAsString(), staging,
                                       backend_.options);
}

std::filesystem::path Tables::read_as_json(const v1::ReadTableRequest& request, const StagedJob& upload) const {
  return run_errand({errands::kReadTableAsJson, kDoing}, request.SerializeAsString(), upload, backend_.options);
}

}  // namespace ldpm
