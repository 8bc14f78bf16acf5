"""Snapshots, predictions, reports and the library, in the Python package."""

from test_python_package import python, site  # noqa: F401  They are fixtures.


def test_arrays_are_those_that_meshio_reads(python):  # noqa: F811
    python("""
        import meshio
        job = {"preset": "C30/37", "specimen": {"shape": "box", "size": [60, 60, 120]}, "test": {"kind": "tension", "displacement": 0.1},
               "bars": [{"points": [[30, 30, 0], [30, 30, 120]], "diameter": 6, "yield_stress": 500}]}
        result = ldpm.run(job, out="out", progress=False)
        particles, cracks, bars = (meshio.read(f"out/snapshots/end-{part}.vtu") for part in ("particles", "cracks", "bars"))
        assert (result.particles()["position"] == particles.points).all() and (result.particles()["stress"] == particles.point_data["stress"]).all()
        assert (result.cracks()["corners"] == cracks.points[cracks.cells[0].data]).all()
        assert (result.cracks()["crack_opening"] == cracks.cell_data["crack_opening"][0]).all()
        assert result.bars()["ends"].shape[1:] == (2, 3) and (result.bars()["stress"] == bars.cell_data["stress"][0]).all()
        assert "end, peak" in str(raised(ldpm.Error, result.cracks, "0001"))
        assert result.draw_cracks("cracks.png").read_bytes().startswith(b"\\x89PNG")
        assert "Peak bar stress" in result.report("report.html").read_text()
    """)


def test_a_face_has_the_strains_of_uniaxial_stress(python):  # noqa: F811
    python("""
        for specimen in ({"shape": "box", "size": [60, 60, 120]}, {"shape": "cylinder", "diameter": 60, "height": 120}):
            job = {"preset": "concrete-benchmark", "specimen": specimen, "solver": {"elastic": True}, "test": {"kind": "compression", "ends": "sliding", "displacement": 0.12}}
            result = ldpm.run(job, progress=False)
            face = result.face("front", spacing=2)
            assert face.axes == "xz" and face.x.shape == face.strain_yy.shape and np.isfinite(face.u).mean() > 0.9
            assert abs(np.nanmean(face.strain_yy) / -1e-3 - 1) < 0.03
            assert abs(np.nanmean(face.strain_xx) / 1e-3 - result.summary["poisson_ratio"]) < 0.05
            assert abs(np.nanmean(face.strain_xy)) < 5e-5
        notched = ldpm.run(job, {"specimen": {"shape": "box", "size": [60, 60, 120], "notches": [{"face": "left", "depth": 20, "width": 8}]}}, progress=False).face(spacing=2)
        assert (np.isnan(notched.u) == ((notched.x < 20) & (abs(notched.y - 60) < 4))).all()
    """)


def test_a_saved_concrete_predicts_and_reports(python, server, tiny_job):  # noqa: F811
    python.use(server)
    (python.folder / "job.toml").write_text(tiny_job.replace("0.15", "0.4"))
    (python.folder / "deck.toml").write_text("datasheet = { compressive_strength = 40 }\nmix = { max_size = 8 }\n")
    python("""
        saved = ldpm.save_material("Deck", "deck.toml")
        assert (saved.preset, [each.name for each in ldpm.materials()]) == ("admin/Deck@1", ["Deck"])
        prediction = ldpm.predict("job.toml", {"preset": saved.preset}, runs=9, sweep={"specimen.size[0]": "normal(40, 2)"}, out="out", progress=False)
        peak = prediction.figures["peak_load_N"]
        assert peak.low < peak.characteristic < peak.mean < peak.high and "specimen.size[0]" in [source.name for source in peak.sources]
        assert json.loads(Path("out/prediction.json").read_text())["figures"]["peak_load_N"]["mean"] == peak.mean
        assert "admin/Deck@1" in Path("out/report.html").read_text() and prediction.study.results[0].concrete == "admin/Deck@1"
        assert ldpm.report(f"s{prediction.study.id}", "again.html").read_bytes() == Path("out/report.html").read_bytes()
        assert len(prediction.plot().lines) == 1 and len(prediction.study.overall.results) == 9
        ldpm.share("material:deck", everyone=True)
        ldpm.delete_material("deck")
        assert "no concrete" in str(raised(ldpm.ServerError, ldpm.material, "deck"))
    """)
