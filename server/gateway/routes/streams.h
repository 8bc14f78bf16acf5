#pragma once

#include <memory>
#include <string>

#include "ldpm/v1/service.pb.h"
#include "server/gateway/http/responses.h"
#include "server/gateway/http/zip_writer.h"

// The service's feeds as bodies. A body's last bytes may come with kEnd.
namespace ldpm {

class EventStream : public Feed<std::string> {
 public:
  EventStream(std::unique_ptr<Feed<v1::JobEvent>> events, std::uint64_t first_row)
      : events_(std::move(events)), rows_(first_row) {}

  FeedStep next(std::string& bytes) override {
    v1::JobEvent event;
    const FeedStep step = events_->next(event);
    if (!event.rows().empty()) rows_ = event.first_row() + event.rows().size();
    if (step == FeedStep::kMessage) bytes = "id: " + std::to_string(rows_) + "\ndata: " + to_json(event) + "\n\n";
    if (step == FeedStep::kEnd) bytes = "event: end\ndata: {}\n\n";
    return step;
  }
  void on_news(std::function<void()> wake) override { events_->on_news(std::move(wake)); }

 private:
  std::unique_ptr<Feed<v1::JobEvent>> events_;
  std::uint64_t rows_;
};

class FileStream : public Feed<std::string> {
 public:
  explicit FileStream(std::unique_ptr<Feed<v1::FileChunk>> chunks) : chunks_(std::move(chunks)) {}

  FeedStep next(std::string& bytes) override {
    v1::FileChunk chunk;
    const FeedStep step = chunks_->next(chunk);
    bytes = std::move(*chunk.mutable_data());
    return step;
  }

 private:
  std::unique_ptr<Feed<v1::FileChunk>> chunks_;
};

class ArchiveStream : public Feed<std::string> {
 public:
  ArchiveStream(std::unique_ptr<Feed<v1::FileChunk>> chunks, std::string folder, std::uint64_t expected_bytes)
      : chunks_(std::move(chunks)), folder_(std::move(folder)), zip_(expected_bytes) {}

  FeedStep next(std::string& bytes) override {
    v1::FileChunk chunk;
    const FeedStep step = chunks_->next(chunk);
    if (step == FeedStep::kMessage) bytes = zip_.add(folder_ + "/" + chunk.name(), chunk.data());
    if (step == FeedStep::kEnd) bytes = zip_.finish();
    return step;
  }

 private:
  std::unique_ptr<Feed<v1::FileChunk>> chunks_;
  std::string folder_;
  ZipWriter zip_;
};

}  // namespace ldpm
