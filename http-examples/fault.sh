#!/bin/sh
# Estimates an inverter's states through a fault, and prints them as CSV.
# Usage: http-examples/fault.sh [URL of the service] > estimates.csv
set -eu
api="${1:-http://localhost:8080}/api/v1"
cd "$(dirname "$0")"

post() {
    path=$1
    shift
    curl --silent --show-error --fail-with-body --header 'Content-Type: application/json' "$@" "$api$path"
}

session=$(post /sessions --data-binary @session.json) || { echo "$session" >&2; exit 1; }
trap 'curl --silent --request DELETE "$api/sessions/g9"' EXIT
post /sessions/g9/measurements --header 'Accept: text/csv' --data-binary @fault-recording.json
