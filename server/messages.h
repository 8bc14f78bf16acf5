#pragma once

// Keeps the generated headers, which are slow to compile, out of ours.
namespace ldpm::v1 {

class DownloadResultsRequest;
class FileChunk;
class Job;
class JobEvent;
class JobHeader;
class JobSpec;
class JobUpload;
class ListJobsRequest;
class ListJobsResponse;
class Validation;
class WatchJobRequest;
class WorkerStatus;

}  // namespace ldpm::v1
