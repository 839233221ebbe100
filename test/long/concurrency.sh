#!/usr/bin/env bash
# Eight clients for two minutes.
LOAD_SECONDS=120 exec bash "$(dirname "$0")/../server/concurrency.sh"
