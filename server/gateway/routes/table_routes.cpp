#include <algorithm>

#include "common/tables/text_table.h"
#include "common/text.h"
#include "ldpm/v1/tables.pb.h"
#include "server/gateway/http/responses.h"
#include "server/gateway/routes/route.h"
#include "server/service/table_reading.h"

namespace ldpm {
namespace {

Response read_posted_table(const Call& call) {
  call.query.allow_only({"file_name", "block", "column"});
  v1::ReadTableRequest request;
  request.set_file_name(decode_text(call.query.text("file_name"), "file_name"));
  request.set_content(call.body);
  request.set_block(call.query.number<std::uint32_t>("block"));
  for (const std::string& typed : call.query.all("column")) {
    const std::string choice = decode_text(typed, "column");
    const std::size_t sign = choice.find('=');
    if (sign == std::string::npos) throw HttpError(400, "column must be KEY=HEADING, such as load_N=Force");
    (*request.mutable_columns())[choice.substr(0, sign)] = choice.substr(sign + 1);
  }
  return json_response(read_table(request));
}

std::shared_ptr<Exchange> receive_table(const Call& call) {
  return slow(read_posted_table, std::min<std::size_t>(kMaxTableBytes, call.service.max_upload_bytes()))(call);
}

}  // namespace

std::vector<Route> table_routes() { return {{"POST", "/api/tables/read", receive_table}}; }

}  // namespace ldpm
