"""Sweeps the confinement of a triaxial test on a server, and plots the mean curves. See docs/api.md for the stubs."""

import os
import sys
from pathlib import Path

import grpc
from ldpm.v1 import service_pb2, service_pb2_grpc
from ldpm.v1.job_pb2 import JobSpec
from ldpm.v1.specimen_pb2 import Specimen
from ldpm.v1.study_pb2 import Setting, StudyPlan, StudyReport, StudyRequest
from ldpm.v1.test_pb2 import Test
from matplotlib.figure import Figure


def point_at(pressure: float) -> StudyPlan.Point:
    spec = JobSpec(
        preset="concrete-benchmark",
        specimen=Specimen(shape=Specimen.SHAPE_CYLINDER, diameter=50, height=100),
        test=Test(kind=Test.KIND_TRIAXIAL, pressure=pressure, displacement=1),
    )
    return StudyPlan.Point(spec=spec, settings=[Setting(key="test.pressure", value=f"{pressure:g}")])


def run(plan: StudyPlan) -> StudyReport:
    address, certificate = os.environ["LDPM_SERVER"], os.environ.get("LDPM_CA")
    token = [("authorization", "Bearer " + os.environ["LDPM_TOKEN"])]
    if certificate:
        channel = grpc.secure_channel(address, grpc.ssl_channel_credentials(Path(certificate).read_bytes()))
    else:
        channel = grpc.insecure_channel(address)
    jobs = service_pb2_grpc.JobServiceStub(channel)

    upload = service_pb2.JobUpload()
    upload.header.study.CopyFrom(plan)
    study = jobs.SubmitStudy(iter([upload]), metadata=token)
    for member in (member for point in study.points for member in point.members):
        *_, last = jobs.WatchJob(service_pb2.WatchJobRequest(id=member.job_id), metadata=token)
        if last.job.state != service_pb2.Job.SUCCEEDED:
            sys.exit(f"job {member.job_id} did not succeed: {last.job.error}")
    report: StudyReport = jobs.GetStudyReport(StudyRequest(id=study.id), metadata=token)
    return report


def plot(report: StudyReport, picture: str) -> None:
    figure = Figure()
    axes = figure.subplots()
    for point in report.points:
        bands = {band.column: band for band in point.bands}
        strain, stress = bands["strain"], bands["stress_MPa"]
        axes.plot(strain.mean, stress.mean, label=f"{point.settings[0].value} MPa")
        axes.fill_between(strain.mean, stress.least, stress.greatest, alpha=0.2)
        print(f"{point.settings[0].value} MPa: peak of {max(stress.mean):.1f} MPa")
    axes.set(xlabel="Axial strain", ylabel="Deviatoric stress (MPa)")
    axes.legend()
    figure.savefig(picture)


if __name__ == "__main__":
    sweep = StudyPlan(name="Confinement", points=[point_at(pressure) for pressure in (5, 20, 50)], seeds=[1, 2])
    plot(run(sweep), sys.argv[1] if sys.argv[1:] else "sweep.png")
