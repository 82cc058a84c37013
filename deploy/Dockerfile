# One image for the head, the workers and the command line. From the project's folder:
#   docker build -f deploy/Dockerfile -t gearstudy:local .
FROM python:3.11-slim

# Every node needs the same Ray, and the Kubernetes manifests name this version.
ARG RAY_VERSION=2.61.0

# KubeRay's health probes call wget in some of its versions.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends wget \
    && rm -rf /var/lib/apt/lists/*

# The base image has no C compiler. pip fetches one to build the kernel, and does not keep it.
COPY . /usr/src/gearstudy
RUN pip install --no-cache-dir "ray[default]==${RAY_VERSION}" /usr/src/gearstudy

# Without ray_bootstrap_config.yaml, a head asks the cloud metadata addresses who hosts it.
RUN useradd --create-home --uid 1000 --user-group gearstudy \
    && echo '{}' > /home/gearstudy/ray_bootstrap_config.yaml \
    && install -d -o gearstudy -g gearstudy /studies

# HOME is set so that Ray finds that file under any user id.
# A head reports even that its statistics are off, unless it has no URL to report to.
ENV HOME=/home/gearstudy \
    RAY_AUTH_MODE=token \
    RAY_USAGE_STATS_ENABLED=0 \
    RAY_USAGE_STATS_REPORT_URL=off

# By number, so that Kubernetes can see that it is not root.
USER 1000:1000
WORKDIR /studies
CMD ["gearstudy", "--help"]
