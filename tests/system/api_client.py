"""A client of the API that shares no code with ours but the proto files. Import it through the `connect` fixture."""

import grpc
from harness import PATIENCE, wait_until
from ldpm.v1 import job_pb2, service_pb2, service_pb2_grpc

MIB = 1 << 20


class ApiClient:
    pb = service_pb2
    Job = service_pb2.Job

    def __init__(self, server):
        self.server = server
        self.metadata = [("authorization", f"Bearer {server.token}")]
        self.reconnect()

    def reconnect(self):
        options = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1), ("grpc.http2.bdp_probe", 0)]
        self.channel = grpc.insecure_channel(self.server.address, options)
        self.stub = service_pb2_grpc.JobServiceStub(self.channel)

    def call(self, method, request):
        return getattr(self.stub, method)(request, metadata=self.metadata, timeout=PATIENCE)

    @staticmethod
    def spec(name="Tiny cube", steps=None):
        return job_pb2.JobSpec(
            name=name,
            preset="concrete-benchmark",
            specimen={"shape": "SHAPE_BOX", "size": [40, 40, 40]},
            test={"kind": "KIND_COMPRESSION", "displacement": 0.15},
            solver={"steps": steps} if steps else None,
        )

    @staticmethod
    def parts(spec, files=(), threads=0):
        """The messages of an upload; `files` holds pairs of name and bytes."""
        yield service_pb2.JobUpload(header={"spec": spec, "threads": threads})
        for name, data in files:
            for start in range(0, max(len(data), 1), MIB):
                yield service_pb2.JobUpload(chunk={"name": name, "data": data[start : start + MIB]})

    def validate(self, spec, files=()):
        return self.call("ValidateJob", self.parts(spec, files))

    def submit(self, spec=None, files=(), threads=0):
        return self.call("SubmitJob", self.parts(spec or self.spec(), files, threads))

    def start_long_job(self):
        """Returns its id once the worker is under way."""
        job_id = self.submit(self.spec("Slow cube", steps=5_000_000)).id
        wait_until(lambda: self.get(job_id).progress.phase == "solving")
        return job_id

    def get(self, job_id):
        return self.call("GetJob", service_pb2.GetJobRequest(id=job_id))

    def list(self, **request):
        return self.call("ListJobs", service_pb2.ListJobsRequest(**request))

    def cancel(self, job_id):
        return self.call("CancelJob", service_pb2.CancelJobRequest(id=job_id))

    def watch(self, job_id, first_row=0):
        return self.call("WatchJob", service_pb2.WatchJobRequest(id=job_id, first_row=first_row))

    def wait(self, job_id):
        return list(self.watch(job_id))[-1].job

    def follow(self, job_id, rows, until=lambda: False):
        """Appends the rest of the curve to `rows`, checking that each event starts where the last one ended."""
        events = self.watch(job_id, len(rows))
        for event in events:
            assert not event.rows or event.first_row == len(rows)
            rows += [list(row.values) for row in event.rows]
            if until():
                events.cancel()
                break
        return rows

    def chunks(self, job_id, names=()):
        return self.call("DownloadResults", service_pb2.DownloadResultsRequest(id=job_id, names=names))

    def download(self, job_id, names=()):
        files = {}
        for chunk in self.chunks(job_id, names):
            files[chunk.name] = files.get(chunk.name, b"") + chunk.data
        return files

    def saved_rows(self, job_id):
        lines = self.download(job_id, ["curve.csv"])["curve.csv"].decode().splitlines()
        return [[float(cell) for cell in line.split(",")] for line in lines[1:]]
