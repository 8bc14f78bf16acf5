#include <algorithm>
#include <fstream>
#include <stdexcept>

#include "common/errands.h"
#include "common/tables/text_table.h"
#include "common/text.h"
#include "server/gateway/routes/pooled_exchange.h"
#include "server/service/jobs/jobs.h"
#include "server/service/table_reading.h"

namespace ldpm {
namespace {

// Sends a file that lasts as long as `owner`.
class AnswerStream : public Feed<std::string> {
 public:
  AnswerStream(const std::filesystem::path& file, std::shared_ptr<const void> owner)
      : owner_(std::move(owner)), file_(file, std::ios::binary) {}

  FeedStep next(std::string& bytes) override {
    constexpr std::streamsize kPieceBytes = 256 << 10;
    bytes.resize(kPieceBytes);
    bytes.resize(file_.read(bytes.data(), kPieceBytes).gcount());
    if (!file_ && !file_.eof()) throw std::runtime_error("cannot read a worker's answer");
    return file_.eof() ? FeedStep::kEnd : FeedStep::kMessage;
  }

 private:
  std::shared_ptr<const void> owner_;
  std::ifstream file_;
};

void add_settings(const Query& query, const char* name, const char* form,
                  google::protobuf::Map<std::string, std::string>& settings) {
  for (const std::string& typed : query.all(name)) {
    const std::string setting = decode_text(typed, name);
    const std::size_t sign = setting.find('=');
    if (sign == std::string::npos) throw HttpError(400, std::string(name) + " must be " + form);
    settings[setting.substr(0, sign)] = setting.substr(sign + 1);
  }
}

// The table goes straight to disk, and its answer comes from there.
class TableExchange : public PooledExchange {
 public:
  explicit TableExchange(const Call& call) : PooledExchange(call, call.service.check_tasks()) {
    make_room_for(call.request.announced_bytes);
    call.query.allow_only({"file_name", "block", "column", "unit"});
    request_.set_file_name(decode_text(call.query.text("file_name"), "file_name"));
    request_.set_block(call.query.number<std::uint32_t>("block"));
    add_settings(call.query, "column", "KEY=HEADING, such as load_N=Force", *request_.mutable_columns());
    add_settings(call.query, "unit", "KEY=UNIT, such as load_N=kN", *request_.mutable_units());
    upload_ = Jobs(call.session).begin_upload(call.request.announced_bytes);
  }

  void receive(std::string_view piece) override {
    call_.session.confirm();
    make_room_for(upload_->bytes() + piece.size());
    v1::FileChunk chunk;
    chunk.set_name(std::string(errands::kTableInput));
    chunk.set_data(std::string(piece));
    upload_->add_chunk(chunk);
  }

  void abandon() override {
    upload_->abandon();
    PooledExchange::abandon();
  }

 private:
  void make_room_for(std::uint64_t bytes) {
    require_body_within(bytes, std::min<std::uint64_t>(kMaxTableBytes, call_.service.max_upload_bytes()));
    seat_.grow_to(bytes);
  }

  Response conclude() override {
    const std::filesystem::path answer = Tables(call_.session).read_as_json(request_, *upload_);
    return {.content_type = "application/json", .stream = std::make_shared<AnswerStream>(answer, shared_from_this())};
  }

  v1::ReadTableRequest request_;
  std::unique_ptr<StagedJob> upload_;
};

}  // namespace

std::vector<Route> table_routes() {
  return {{"POST", "/api/tables/read", [](const Call& call) { return std::make_shared<TableExchange>(call); }}};
}

}  // namespace ldpm
