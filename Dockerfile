FROM python:3.12-slim
ENV PYTHONUNBUFFERED=1 HRA_DATA_DIR=/data
# For names in PNG figures: Noto has nearly every script, and Symbola has emoji.
RUN apt-get update && apt-get install -y --no-install-recommends fonts-noto-core fonts-noto-cjk fonts-symbola \
    && rm -rf /var/lib/apt/lists/*
COPY . /src
RUN pip install --no-cache-dir --constraint /src/constraints.txt /src && rm -rf /src \
    && useradd --create-home hra && install -d -o hra -m 700 /data
USER hra
EXPOSE 8000
# The check names a bad setting once, before several workers each fail on it.
CMD ["sh", "-c", "hra check && exec gunicorn hra_site.wsgi --bind 0.0.0.0:8000 --workers 3 --timeout 600"]
