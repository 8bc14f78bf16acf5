"""A client of the API that shares no code with ours but the proto files. Import it through the `connect` fixture."""

import grpc
from harness import PATIENCE, wait_until
from ldpm.v1 import document_pb2, document_service_pb2, document_service_pb2_grpc, library_pb2, library_pb2_grpc
from ldpm.v1 import drawing_service_pb2, drawing_service_pb2_grpc
from ldpm.v1 import fit_pb2, fit_service_pb2, fit_service_pb2_grpc, job_files_pb2, job_files_pb2_grpc, loading_pb2
from ldpm.v1 import job_pb2, service_pb2, service_pb2_grpc, study_pb2, tables_pb2, tables_pb2_grpc, users_pb2, users_pb2_grpc

MIB = 1 << 20
SERVICE_FILES = (service_pb2, drawing_service_pb2, fit_service_pb2, job_files_pb2, tables_pb2, users_pb2, document_service_pb2, library_pb2)
RPCS = [rpc for file in SERVICE_FILES for s in file.DESCRIPTOR.services_by_name.values() for rpc in s.methods]


class ApiClient:
    pb = service_pb2
    Job = service_pb2.Job
    Fit = fit_pb2.Fit

    def __init__(self, server, token=None, authority=None):
        """`authority` is the certificate to trust, if the server uses TLS."""
        self.server = server
        self.authority = authority
        self.metadata = [("authorization", f"Bearer {token or server.token}")]
        self.reconnect()

    def reconnect(self):
        options = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1), ("grpc.http2.bdp_probe", 0)]
        if self.authority:
            trust = grpc.ssl_channel_credentials(self.authority)
            self.channel = grpc.secure_channel(self.server.address, trust, options)
        else:
            self.channel = grpc.insecure_channel(self.server.address, options)
        self.stub = service_pb2_grpc.JobServiceStub(self.channel)
        self.drawing_stub = drawing_service_pb2_grpc.DrawingServiceStub(self.channel)
        self.fit_stub = fit_service_pb2_grpc.FitServiceStub(self.channel)
        self.user_stub = users_pb2_grpc.UserServiceStub(self.channel)
        self.table_stub = tables_pb2_grpc.TableServiceStub(self.channel)
        self.job_file_stub = job_files_pb2_grpc.JobFileServiceStub(self.channel)
        self.document_stub = document_service_pb2_grpc.DocumentServiceStub(self.channel)
        self.library_stub = library_pb2_grpc.LibraryServiceStub(self.channel)

    def call(self, method, request):
        stubs = (self.stub, self.drawing_stub, self.fit_stub, self.user_stub, self.table_stub, self.job_file_stub, self.document_stub, self.library_stub)
        stub = next(stub for stub in stubs if hasattr(stub, method))
        return getattr(stub, method)(request, metadata=self.metadata, timeout=PATIENCE)

    def ask(self, method, **fields):
        """Makes any call that takes one message, from that message's fields."""
        name = next(rpc.input_type.name for rpc in RPCS if rpc.name == method)
        module = next(module for module in (*SERVICE_FILES, study_pb2, document_pb2) if hasattr(module, name))
        return self.call(method, getattr(module, name)(**fields))

    def new_user(self, name, role="USER"):
        """Returns a client for them."""
        return ApiClient(self.server, self.ask("CreateUser", name=name, role=role).secret)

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
    def parts(spec, files=(), **header):
        """The messages of an upload; `files` holds pairs of name and bytes."""
        yield service_pb2.JobUpload(header={"spec": spec, **header})
        for name, data in files:
            for start in range(0, max(len(data), 1), MIB):
                yield service_pb2.JobUpload(chunk={"name": name, "data": data[start : start + MIB]})

    def validate(self, spec, files=()):
        return self.call("ValidateJob", self.parts(spec, files))

    def submit(self, spec=None, files=(), **header):
        return self.call("SubmitJob", self.parts(spec or self.spec(), files, **header))

    def submit_study(self, specs, seeds=(), files=(), **header):
        points = [{"spec": spec, "settings": [{"key": "name", "value": spec.name}]} for spec in specs]
        return self.call("SubmitStudy", self.parts(None, files, study={"points": points, "seeds": seeds}, **header))

    @classmethod
    def fit_spec(cls, name="Tiny cube", **fields):
        """One parameter from one figure. The fit and its job share the name, which the scripted worker goes by."""
        job = cls.spec(name)
        job.material.tensile_strength = 4
        job.test.ends = loading_pb2.ENDS_SLIDING
        test = {"job": job, "measured": {"compressive_strength": 50}}
        return fit_pb2.FitSpec(**{"name": name, "parameters": ["tensile_strength"], "tests": [test], "seeds": 2, **fields})

    def validate_fit(self, fit, files=()):
        return self.call("ValidateFit", self.parts(None, files, fit=fit))

    def submit_fit(self, fit=None, files=(), **header):
        return self.call("SubmitFit", self.parts(None, files, fit=fit or self.fit_spec(), **header))

    def wait_for_fit(self, fit_id):
        return list(self.ask("WatchFit", id=fit_id))[-1]

    def fit_files(self, fit_id):
        return dict(self.ask("GetFitFiles", id=fit_id).files)

    def runs_of(self, fit_id):
        """Oldest first."""
        return self.list(fit_id=fit_id, page_size=1000).jobs[::-1]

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
