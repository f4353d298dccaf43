FROM python:3.11-slim

COPY requirements.txt /source/
RUN pip install --no-cache-dir --requirement /source/requirements.txt
COPY . /source
RUN pip install --no-cache-dir --no-deps /source && rm -r /source

RUN useradd --create-home --uid 10001 fcgweb
USER fcgweb
WORKDIR /home/fcgweb
# Neither directory holds anything that must outlive the container.
ENV FCGWEB_DATA_DIR=/home/fcgweb/data NUMBA_CACHE_DIR=/home/fcgweb/kernels PYTHONUNBUFFERED=1
RUN python -c "from fcg.warm_up import compile_kernels; compile_kernels()"

EXPOSE 8000
CMD ["gunicorn", "fcgweb.wsgi", "--bind", "0.0.0.0:8000", "--threads", "8"]
