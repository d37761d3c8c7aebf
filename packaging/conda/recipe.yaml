# The conda package, for rattler-build. `make conda` writes the source archive and sets PM_VERSION.
context:
  version: ${{ env.get("PM_VERSION") }}

package:
  name: sqlite-pm
  version: ${{ version }}

source:
  path: ../../build/sqlite-pm-${{ version }}.tar.gz

build:
  number: 0
  script: build.sh

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ stdlib("c") }}
    - make
  host:
    # The oldest supported SQLite, so that the package fits an environment with any later one.
    - libsqlite 3.40.*
    - isa-l
    - zstd
    - liblzma-devel
    - bzip2
    - pcre2

tests:
  - package_contents:
      bin: [sqlite-pm]
      files: [lib/sqlite-pm/pm.so, share/man/man1/sqlite-pm.1, share/doc/sqlite-pm/NOTICES]
  # `make` leaves out a library that it cannot find, and that must not pass here.
  - script:
      - for library in ISA-L libzstd liblzma libbz2 PCRE2; do sqlite-pm --version | grep $library || exit 1; done

about:
  summary: Search protein, DNA and text rows inside SQLite
