# Replace HOST:5432/DATABASE. Leave the ten Xs: they make Superset ask for the password.
database_name: srgm warehouse
sqlalchemy_uri: postgresql+psycopg2://srgm_reader:XXXXXXXXXX@HOST:5432/DATABASE
cache_timeout: 600
allow_file_upload: false
extra: {}
uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
