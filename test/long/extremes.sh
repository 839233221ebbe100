#!/usr/bin/env bash
# Every extreme value in every column and argument.
SHARE=1 MIXES=1500 exec bash "$(dirname "$0")/../server/extremes.sh"
