FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/quaygate \
    && /opt/quaygate/bin/pip install --no-cache-dir '/source[postgres,redis]'

FROM python:3.11-slim
RUN useradd --create-home --uid 10001 quaygate \
    && install -d -o quaygate -g quaygate /data /var/cache/quaygate
COPY --from=build /opt/quaygate /opt/quaygate
ENV PATH=/opt/quaygate/bin:$PATH \
    NUMBA_CACHE_DIR=/var/cache/quaygate \
    QUAYGATE_DATA_DIR=/data \
    QUAYGATE_HOST=0.0.0.0 \
    QUAYGATE_PORT=8000
USER 10001
WORKDIR /data
RUN quaygate compile

VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=30s CMD ["python", "-c", \
    "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['QUAYGATE_PORT']), timeout=8); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["quaygate"]
CMD ["serve"]
