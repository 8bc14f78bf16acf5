"""Runs ldpm's simulations of the fracture of concrete and rock.

    result = ldpm.run("job.toml")
    result.summary["peak_stress_MPa"], result.curve["load_N"]

The generated gRPC stubs are in `ldpm.v1`.
"""

from ldpm._comparison import Comparison
from ldpm._documents import report
from ldpm._errors import Choice, Error, InputError, Notice, Problem, RunError, RunWarning, ServerError
from ldpm._estimates import Estimate, check
from ldpm._faces import FaceField
from ldpm._fits import FitResult, fit
from ldpm._jobs import Result, run
from ldpm._library import Concrete, delete_material, material, materials, save_material, share
from ldpm._predictions import Doubt, PredictedFigure, Prediction, predict
from ldpm._settings import Server
from ldpm._studies import StudyPoint, StudyResult, study

__version__ = "0.3.0"
__all__ = [
    "Choice", "Comparison", "Concrete", "Doubt", "Error", "Estimate", "FaceField", "FitResult", "InputError", "Notice", "PredictedFigure",
    "Prediction", "Problem", "Result", "RunError", "RunWarning", "Server", "ServerError", "StudyPoint", "StudyResult", "check",
    "delete_material", "fit", "material", "materials", "predict", "report", "run", "save_material", "share", "study",
]
