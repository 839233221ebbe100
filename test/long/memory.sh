#!/usr/bin/env bash
# Memory stays flat over 10,000 calls.
CALLS=10000 exec bash "$(dirname "$0")/../server/memory.sh"
