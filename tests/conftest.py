import os
import signal

# A suite that runs in the background ignores Ctrl-C, and so would the drivers that the tests send it to.
signal.signal(signal.SIGINT, signal.default_int_handler)

# Hundreds of tests start Python, and each would otherwise compile all of gearstudy again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# Before NumPy or Ray is imported: small solves are fastest on one thread, and Ray stays on loopback.
for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[name] = "1"
os.environ["RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"] = "0"
os.environ["RAY_USAGE_STATS_ENABLED"] = "0"
os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
