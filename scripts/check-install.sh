#!/usr/bin/env bash
# Installs the package outside the checkout, in each way a user can, and runs it there.
# The git installs take the last commit; the tarball takes the working tree.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || { kill "$server"; wait "$server"; } || true; rm -rf "$scratch"' EXIT
unset DATABASE_URL DATABASE_READ_URL
quiet=(--no-audit --no-fund --loglevel=error)

fail() {
  echo "check-install: $*" >&2
  exit 1
}

free_port() {
  node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => {
    process.stdout.write(String(s.address().port));
    s.close();
  })'
}

is_healthy() {
  node -e 'fetch(process.argv[1]).then((r) => process.exit(r.ok ? 0 : 1), () => process.exit(1))' \
    "http://127.0.0.1:$1/healthz"
}

# The page, and the first script that it names.
serves_dashboard() {
  node -e '(async () => {
    const page = await fetch(process.argv[1]);
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await page.text()) ?? [];
    const typeOf = (answer) => (answer.ok && answer.headers.get("content-type")) || "";
    if (!script || !typeOf(page).includes("text/html")) process.exit(1);
    process.exit(typeOf(await fetch(new URL(script, page.url))).includes("javascript") ? 0 : 1);
  })()' "http://127.0.0.1:$1/"
}

# Runs a command once a fifth of a second until it succeeds, for a minute at most.
eventually() {
  for _ in $(seq 300); do
    "$@" && return
    sleep 0.2
  done
  return 1
}

check() {
  local qram=$1 port
  export QRAM_DATA=$PWD/data
  "$qram" demo >demo.txt
  [ -s demo.txt ] || fail "qram demo printed nothing in $PWD"
  "$qram" bill --handbook egd-2024-10 --class 1 --service sales --from 2024-10 --volumes 150 >bill.txt
  [ -s bill.txt ] || fail "qram bill printed nothing in $PWD"
  "$qram" report workpapers --year 2013 --out workpapers.xlsx
  "$qram" report continuity --out continuity.pdf
  "$qram" verify >/dev/null
  [ ! -e data/postgres/postmaster.pid ] || fail 'qram demo left its database running'

  port=$(free_port)
  "$qram" serve --port "$port" &
  server=$!
  eventually is_healthy "$port" || fail 'qram serve did not answer on /healthz'
  serves_dashboard "$port" || fail 'qram serve did not serve the dashboard on /'
  kill "$server"
  wait "$server" || true
  server=
  eventually test ! -e data/postgres/postmaster.pid || fail 'qram serve left its database running'
}

project() {
  echo "== Installing from $2"
  mkdir "$scratch/$1"
  cd "$scratch/$1"
  echo '{"private": true}' >package.json
}

project tarball 'a packed tarball, with no install scripts'
(cd "$checkout" && npm pack --loglevel=error --pack-destination "$scratch" >/dev/null)
npm install "${quiet[@]}" --ignore-scripts "$scratch"/*.tgz
check node_modules/.bin/qram

project git 'a git URL'
npm install "${quiet[@]}" "git+file://$checkout"
check node_modules/.bin/qram

project global 'a git URL, globally'
npm install "${quiet[@]}" --global --install-links --prefix "$PWD" "git+file://$checkout"
check bin/qram

echo 'Every install ran qram demo, qram bill and qram serve.'
