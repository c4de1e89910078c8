# Build from the folder above this one, which is a clone or holds the wheel of srgm-engine:
#   docker build -f deploy/Dockerfile -t srgm-engine .
FROM python:3.11-slim

# Mounted and not copied, so that nothing of the folder stays in the image.
# A clone comes before any wheel, which may be stale. Of several wheels, the newest is installed.
RUN --mount=target=/src,rw cd /src && touch constraints.txt \
    && if [ -d srgm_engine ]; then source=.; else source=$(ls ./srgm_engine-*.whl | sort -V | tail -n 1); fi \
    && pip install --no-cache-dir --constraint constraints.txt "${source:?no clone and no wheel}[mysql]" \
    && useradd --system --create-home --home-dir /var/lib/srgm srgm

USER srgm
WORKDIR /var/lib/srgm
# Relative paths start at the configuration, so it is mounted in the folder that is writable.
ENV SRGM_CONFIG=/var/lib/srgm/srgm.toml
ENTRYPOINT ["srgm"]
CMD ["serve"]
