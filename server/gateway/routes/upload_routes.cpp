#include <fmt/format.h>
#include <set>

#include "common/text.h"
#include "server/gateway/http/multipart.h"
#include "server/gateway/http/responses.h"
#include "server/gateway/routes/fit_text.h"
#include "server/gateway/routes/job_text.h"
#include "server/gateway/routes/pooled_exchange.h"
#include "server/service/fits/fits.h"
#include "server/service/jobs/jobs.h"
#include "server/service/studies/studies.h"
#include "spec/job_files/study_plan.h"

namespace ldpm {
namespace {

enum class Purpose { kValidate, kDraw, kSubmit, kStudy, kPrediction, kValidateFit, kFit };

// How much of a body may be the job's text, a study's table and the parts' headers, which the limit on files does not
// count.
constexpr std::uint64_t kMaxWrappingBytes = 2 * kMaxTomlBytes + StagedJob::kMaxFiles * MultipartParser::kMaxHeaderBytes;

// Gathers a job's text and streams its files to disk. The text is read last, on the pool for checks.
class UploadExchange : public PooledExchange {
 public:
  UploadExchange(const Call& call, Purpose purpose)
      : PooledExchange(call, call.service.check_tasks()), purpose_(purpose) {
    read_query(call.query);
    const std::uint64_t announced = call.request.announced_bytes;
    const std::string_view type = call.request.header("content-type");
    if (lower_case(type).starts_with("multipart/form-data")) {
      parts_.emplace(
          type, [this](const MultipartParser::Part& part) { begin_part(part); },
          [this](std::string_view bytes) { add(bytes); });
    } else {
      require_room_for_text(announced);
    }
    as_size_limit(
        [&] { upload_ = Jobs(call_.session).begin_upload(announced - std::min(announced, kMaxWrappingBytes)); });
  }

  void receive(std::string_view piece) override {
    call_.session.confirm();
    as_size_limit([&] { parts_ ? parts_->feed(piece) : add(piece); });
    seat_.grow_to(toml_.size() + (study_.table ? study_.table->bytes.size() : 0));
  }

  void finish(Reply reply) override {
    if (parts_) parts_->finish();
    PooledExchange::finish(std::move(reply));
  }

  void abandon() override {
    upload_->abandon();
    PooledExchange::abandon();
  }

 private:
  template <class Work>
  static void as_size_limit(const Work& work) {
    try {
      work();
    } catch (const ServiceError& error) {
      if (error.kind == kOverLimit) throw HttpError(413, error.what());
      throw;
    }
  }

  static void require_room_for_text(std::uint64_t bytes) {
    if (bytes > kMaxTomlBytes) throw HttpError(413, "the job's text is larger than the limit of 1 MiB");
  }

  bool is_study() const { return purpose_ == Purpose::kStudy || purpose_ == Purpose::kPrediction; }
  bool is_fit() const { return purpose_ == Purpose::kValidateFit || purpose_ == Purpose::kFit; }

  void read_query(const Query& query) {
    if (purpose_ != Purpose::kValidate && !is_study()) {
      query.allow_only({"request_id", "priority", "threads", "time_limit_seconds"});
    } else {
      query.allow_only({"request_id", "priority", "threads", "time_limit_seconds", "name", "seeds", "sweep", "runs"});
    }
    v1::JobHeader& header = *header_.mutable_header();
    header.set_request_id(query.text("request_id"));
    header.set_priority(query.number<std::int32_t>("priority"));
    header.set_threads(query.number<std::uint32_t>("threads"));
    header.set_time_limit_seconds(query.number<double>("time_limit_seconds"));
    study_ = {.name = query.text("name"),
              .sweeps = query.all("sweep"),
              .runs = query.number<std::uint32_t>("runs"),
              .is_prediction = purpose_ == Purpose::kPrediction};
    if (!query.text("seeds").empty()) study_.seeds = query.text("seeds");
  }

  void begin_part(const MultipartParser::Part& part) {
    const bool is_first = !std::exchange(has_job_part_, true);
    is_in_table_ = !is_first && is_study() && part.name == "table" && !study_.table;
    if (is_in_table_) {
      study_.table = {is_safe_file_name(part.file_name) ? part.file_name : "table.csv", ""};
      return;
    }
    const char* first_name = is_fit() ? "fit" : "job";
    if (is_first ? part.name != first_name : part.name != "file" || part.file_name.empty()) {
      throw HttpError(
          400, fmt::format(R"(the first part must be named "{}", and each other "file", with a filename)", first_name));
    }
    if (is_first) return;
    if (!file_names_.insert(part.file_name).second) {
      throw HttpError(400, "\"" + part.file_name + "\" is sent twice; send each file once");
    }
    chunk_.set_name(part.file_name);
    add("");  // An empty file is a file too.
  }

  void add(std::string_view bytes) {
    if (is_in_table_ && study_.table) {
      if (study_.table->bytes.size() + bytes.size() > kMaxTomlBytes)
        throw HttpError(413, "the table is larger than the limit of 1 MiB");
      study_.table->bytes += bytes;
    } else if (file_names_.empty()) {
      require_room_for_text(toml_.size() + bytes.size());
      toml_ += bytes;
    } else {
      chunk_.set_data(std::string(bytes));
      upload_->add_chunk(chunk_);
    }
  }

  Response conclude() override {
    if (is_fit()) return conclude_fit();
    const JobText job(toml_);
    if (is_study()) return submit_study(job);
    v1::Validation validation = job.verdict();
    *header_.mutable_header()->mutable_spec() = job.spec();
    upload_->add(header_);
    if (purpose_ == Purpose::kDraw) return draw(job);
    if (purpose_ == Purpose::kSubmit) {
      if (!validation.problems().empty()) throw refusal(validation, "");
      v1::Job submitted = Jobs(call_.session).submit(*upload_);
      if (job.warning()) submitted.add_warnings(*job.warning());
      return json_response(submitted);
    }
    if (validation.problems().empty()) {
      validation = Jobs(call_.session).validate(*upload_);
      job.add_lines(validation);
    }
    if (job.warning()) validation.add_warnings(*job.warning());
    return json_response(validation);
  }

  Response draw(const JobText& job) const {
    if (job.verdict().problems().empty()) return json_response(Jobs(call_.session).draw(*upload_));
    v1::Drawing nothing;
    *nothing.mutable_problems() = job.verdict().problems();
    return json_response(nothing);
  }

  Response conclude_fit() {
    *header_.mutable_header()->mutable_fit() = read_posted_fit(toml_, *upload_);
    upload_->add(header_);
    const Fits fits(call_.session);
    return json_response(purpose_ == Purpose::kFit ? fits.submit(*upload_) : fits.validate(*upload_));
  }

  Response submit_study(const JobText& job) {
    // A sweep or a table may supply what the text lacks.
    if (study_.sweeps.empty() && !study_.table && !job.verdict().problems().empty()) throw refusal(job.verdict(), "");
    *header_.mutable_header()->mutable_study() = plan_study(toml_, JobText::kFileName, study_);
    upload_->add(header_);
    return json_response(Studies(call_.session).submit(*upload_));
  }

  Purpose purpose_;
  v1::JobUpload header_;
  StudyOptions study_;
  std::unique_ptr<StagedJob> upload_;
  std::optional<MultipartParser> parts_;
  bool has_job_part_ = false;
  bool is_in_table_ = false;
  std::string toml_;
  std::set<std::string> file_names_;
  v1::FileChunk chunk_;
};

Handler upload(Purpose purpose) {
  return [purpose](const Call& call) { return std::make_shared<UploadExchange>(call, purpose); };
}

}  // namespace

std::vector<Route> upload_routes() {
  return {{"POST", "/api/validate", upload(Purpose::kValidate)},
          {"POST", "/api/draw", upload(Purpose::kDraw)},
          {"POST", "/api/jobs", upload(Purpose::kSubmit)},
          {"POST", "/api/studies", upload(Purpose::kStudy)},
          {"POST", "/api/predictions", upload(Purpose::kPrediction)},
          {"POST", "/api/validate-fit", upload(Purpose::kValidateFit)},
          {"POST", "/api/fits", upload(Purpose::kFit)}};
}

}  // namespace ldpm
