#include "client/cli/connection/client.h"

#include <fstream>

#include "client/cli/display/reports.h"
#include "ldpm/v1/document_service.grpc.pb.h"
#include "ldpm/v1/drawing_service.grpc.pb.h"

namespace ldpm {
namespace {

constexpr std::size_t kChunkBytes = 1 << 20;

using NamedPaths = std::map<std::string, std::filesystem::path>;

// Stops early if the server has hung up; the call's status then says why.
void send_job(const NamedPaths& files, const v1::JobHeader& header, grpc::ClientWriter<v1::JobUpload>& writer) {
  v1::JobUpload part;
  *part.mutable_header() = header;
  if (!writer.Write(part)) return;
  std::string buffer(kChunkBytes, '\0');
  for (const auto& [name, path] : files) {
    std::ifstream file(path, std::ios::binary);
    do {
      file.read(buffer.data(), kChunkBytes);
      if (!file && !file.eof()) throw std::runtime_error("cannot read " + path.string());
      part.mutable_chunk()->set_name(name);
      part.mutable_chunk()->set_data(buffer.data(), file.gcount());
      if (!writer.Write(part)) return;
    } while (file.peek() != EOF);
  }
  writer.WritesDone();
}

void refuse_problems(const JobFile& job, const v1::Validation& validation) {
  std::vector<std::string> lines;
  for (const v1::Problem& problem : validation.problems()) lines.push_back(job.locate(problem));
  if (!lines.empty()) throw BadJob(lines);
}

template <class Stub, class Reply>
Reply upload(Connection& connection, const v1::JobHeader& header, const JobFile& file,
             std::unique_ptr<grpc::ClientWriter<v1::JobUpload>> (Stub::*method)(grpc::ClientContext*, Reply*)) {
  Stub stub(connection.channel());
  Reply reply;
  std::uintmax_t bytes = 0;
  for (const auto& [name, path] : file.uploads().files()) bytes += std::filesystem::file_size(path);
  const Connection::Attempt attempt = [&](grpc::ClientContext& context) {
    context.AddMetadata("ldpm-upload-bytes", std::to_string(bytes));  // Too large is then refused unsent.
    const auto writer = (stub.*method)(&context, &reply);
    send_job(file.uploads().files(), header, *writer);
    grpc::Status status = writer->Finish();
    const auto& trailers = context.GetServerTrailingMetadata();
    if (const auto found = trailers.find("ldpm-validation-bin"); !status.ok() && found != trailers.end()) {
      v1::Validation validation;
      if (validation.ParseFromArray(found->second.data(), static_cast<int>(found->second.size()))) {
        refuse_problems(file, validation);
      }
    }
    return status;
  };
  connection.repeat(attempt, Connection::Cost::kUpload);
  return reply;
}

// A refusal does not say which point of a study it is about, so each is checked in turn.
void name_refused_point(Connection& connection, const v1::StudyPlan& plan, const JobFile& file, BadJob& refusal) {
  for (const v1::StudyPlan::Point& point : plan.points()) {
    v1::JobHeader header;
    *header.mutable_spec() = point.spec();
    try {
      if (upload(connection, header, file, &v1::JobService::Stub::ValidateJob).problems().empty()) continue;
    } catch (const std::runtime_error&) {
      return;  // The refusal itself matters more.
    }
    std::string line = "ldpm: nothing was queued; the first point at fault is";
    for (const v1::Setting& setting : point.settings()) line += " " + setting.key() + "=" + setting.value();
    refusal.lines.push_back(
        point.name().empty() ? line : "ldpm: nothing was queued; the first row at fault is " + point.name());
    return;
  }
}

}  // namespace

v1::Job Client::submit(const v1::JobHeader& header, const JobFile& file) {
  return upload(connection_, header, file, &Jobs::SubmitJob);
}

v1::Study Client::submit_study(const v1::JobHeader& header, const JobFile& file) {
  try {
    return upload(connection_, header, file, &Jobs::SubmitStudy);
  } catch (BadJob& refusal) {
    if (header.study().points_size() > 1) name_refused_point(connection_, header.study(), file, refusal);
    throw;
  }
}

std::string Client::draw(const JobFile& file) {
  v1::JobHeader header;
  *header.mutable_spec() = file.spec();
  return upload(connection_, header, file, &v1::DrawingService::Stub::DrawJob).svg();
}

std::string Client::document(const v1::DocumentRequest& request) {
  return connection_.ask(&v1::DocumentService::Stub::GetDocument, request, Retry::kSafe, Connection::kWorkerTimeout)
      .content();
}

std::string Client::document(const v1::DocumentRequest& request, const NamedPaths& files) {
  v1::DocumentService::Stub stub(connection_.channel());
  v1::JobHeader header;
  *header.mutable_document() = request;
  v1::Document reply;
  const Connection::Attempt attempt = [&](grpc::ClientContext& context) {
    const auto writer = stub.WriteDocument(&context, &reply);
    send_job(files, header, *writer);
    return writer->Finish();
  };
  connection_.repeat(attempt, Connection::Cost::kUpload);
  return reply.content();
}

v1::Validation Client::validate(const JobFile& file) {
  v1::JobHeader header;
  *header.mutable_spec() = file.spec();
  v1::Validation validation = upload(connection_, header, file, &Jobs::ValidateJob);
  refuse_problems(file, validation);
  return validation;
}

void Client::download(std::uint64_t id, ResultFolder& folder) {
  Jobs stub(connection_.channel());
  v1::DownloadResultsRequest request;
  request.set_id(id);
  connection_.repeat([&](grpc::ClientContext& context) {
    folder.drop_partial_file();
    const auto reader = stub.DownloadResults(&context, request);
    for (v1::FileChunk chunk; reader->Read(&chunk);) folder.append(chunk.name(), chunk.data());
    return reader->Finish();
  });
  folder.finish();
}

v1::Job Client::watch(std::uint64_t id, const std::function<void(const v1::JobEvent&)>& on_event) {
  Jobs stub(connection_.channel());
  v1::WatchJobRequest request;
  request.set_id(id);
  v1::Job job;
  connection_.repeat([&](grpc::ClientContext& context) {
    const auto reader = stub.WatchJob(&context, request);
    for (v1::JobEvent event; reader->Read(&event); connection_.note_answer()) {
      if (event.has_job()) job = event.job();
      request.set_first_row(request.first_row() + event.rows_size());
      on_event(event);
    }
    const grpc::Status status = reader->Finish();
    return status.ok() && !has_ended(job) ? grpc::Status(grpc::UNAVAILABLE, "it hung up") : status;
  });
  return job;
}

v1::Fit Client::submit_fit(const v1::JobHeader& header, const JobFile& file) {
  return upload(connection_, header, file, &Fits::SubmitFit);
}

v1::Fit Client::validate_fit(const JobFile& file) {
  v1::JobHeader header;
  *header.mutable_fit() = *file.fit();
  return upload(connection_, header, file, &Fits::ValidateFit);
}

v1::Fit Client::watch_fit(std::uint64_t id, const std::function<void(const v1::Fit&)>& on_change) {
  Fits stub(connection_.channel());
  v1::FitRequest request;
  request.set_id(id);
  v1::Fit fit;
  connection_.repeat([&](grpc::ClientContext& context) {
    const auto reader = stub.WatchFit(&context, request);
    for (v1::Fit news; reader->Read(&news); connection_.note_answer()) on_change(fit = news);
    const grpc::Status status = reader->Finish();
    return status.ok() && !fit.has_end_time() ? grpc::Status(grpc::UNAVAILABLE, "it hung up") : status;
  });
  return fit;
}

}  // namespace ldpm
