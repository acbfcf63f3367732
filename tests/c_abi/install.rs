//! `make install`, `uninstall` and `dist`, and what the installed files offer to other builds.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::support::*;

const SIGNATURE: &str = "neuroglue_0_1_0";

/// A prefix with an awkward name, whose libraries lie deeper than usual.
pub static PREFIX: LazyLock<PathBuf> = LazyLock::new(|| {
    let prefix = BUILD.join("Ann's prefix & #1");
    quietly(make("install").env("PREFIX", &prefix).env("LIBDIR", "lib/deep"));
    prefix
});

/// `make` after the build, with no cargo to be had.
fn make(goal: &str) -> Command {
    let mut make = command("make");
    make.args(["-s", "-C", ROOT, goal]).env("BUILD", &*MADE).env("CARGO", "absent-cargo");
    make
}

fn new_folder(name: &str) -> PathBuf {
    let folder = BUILD.join(name);
    fs::create_dir(&folder).unwrap();
    folder
}

/// Runs a script in a folder, with `$examples`, `$prefix` and `$signature` set.
#[track_caller]
fn shell(folder: &Path, script: &str) -> String {
    let mut sh = command("sh");
    sh.args(["-euc", script]).current_dir(folder).env_remove("LD_LIBRARY_PATH");
    let examples = format!("{ROOT}/c-examples");
    quietly(sh.env("examples", examples).env("prefix", &*PREFIX).env("signature", SIGNATURE))
}

fn needs_shared_library(program: &Path) -> bool {
    quietly(command("readelf").arg("-d").arg(program)).contains("[libneuroglue.so.0]")
}

#[test]
fn a_staged_install_names_no_stage_and_uninstalls_to_nothing() {
    let stage = new_folder("the stage");
    let staged = |goal| {
        let mut strict = command("sh");
        strict.args(["-c", "umask 077; exec make -s -C \"$@\"", "-", ROOT, goal]);
        strict.args(["PREFIX=/opt/sat", "LIBDIR=/opt/sat/lib64", "CARGO=absent-cargo"]);
        quietly(strict.env("BUILD", &*MADE).env("DESTDIR", &stage))
    };
    staged("install");
    staged("install");
    let listing = shell(&stage, "find -L . -type f -perm -444");
    for file in [
        "bin/neuroglue",
        "include/ipasir.h",
        "include/neuroglue.h",
        "lib64/libneuroglue.so",
        "lib64/libneuroglue.so.0",
        "lib64/libneuroglue.a",
        "lib64/neuroglue/cadical/include/neuroglue.h",
        "lib64/neuroglue/cadical/lib/libcadical.a",
        "lib64/neuroglue/cadical/lib/libcadical.so",
        "share/man/man1/neuroglue.1",
    ] {
        assert!(listing.contains(&format!("./opt/sat/{file}\n")), "{file} in {listing}");
    }
    assert_eq!(shell(&stage, "find . -mindepth 1 ! -perm -444 -o -lname '/*'"), "");
    assert_eq!(shell(&stage, "! grep -rlI 'the.* stage' ."), "");
    let flags = "PKG_CONFIG_PATH=opt/sat/lib64/pkgconfig pkg-config --cflags --libs neuroglue";
    assert_eq!(shell(&stage, flags).trim(), "-I/opt/sat/include -L/opt/sat/lib64 -lneuroglue");

    staged("uninstall");
    assert_eq!(shell(&stage, "find . ! -type d -o -name '*neuroglue*'"), "");
}

#[test]
fn files_of_others_outlast_install_and_uninstall() {
    let prefix = new_folder("shared with others");
    shell(&prefix, "mkdir -p include lib/neuroglue; echo 1 | tee include/ipasir.h lib/neuroglue/x");
    for goal in ["install", "uninstall"] {
        let ran = succeed(make(goal).env("PREFIX", &prefix));
        assert_said(&ran, &["ipasir.h, which is another solver's"]);
    }
    assert_eq!(shell(&prefix, "find . ! -type d -exec cat {} +"), "1\n1\n");
}

#[test]
fn bad_settings_are_named_before_anything_is_installed() {
    let stage = new_folder("untouched");
    let cargos_folder = CARGO_OUTPUT.to_str().unwrap();
    for (settings, cause) in [
        (&[("PREFIX", "")][..], "PREFIX is empty"),
        (&[("PREFIX", "/a;b")], "must not hold"),
        (&[("LIBDIR", "a\nb")], "must not hold"),
        (&[("FROM", ROOT)], "has no libneuroglue.a"),
        (&[("FROM", cargos_folder), ("BUILD", cargos_folder)], "cargo's own folder"),
        (&[("CARGO_FLAGS", "--no-default-features")], "'absent-cargo' was not found"),
        (&[("BUILD", stage.to_str().unwrap())], "run 'make' before"),
    ] {
        let ran = run(make("install").env("DESTDIR", &stage).envs(settings.iter().copied()));
        assert!(ran.code == Some(2) && ran.stderr.contains(cause), "{settings:?}: {}", ran.stderr);
    }
    assert_eq!(fs::read_dir(stage).unwrap().count(), 0);
}

#[test]
fn pkg_config_quotes_an_awkward_prefix() {
    let folder = new_folder("pkg-config");
    let script = r#"export PKG_CONFIG_PATH="$prefix/lib/deep/pkgconfig"
        eval "cc \"\$examples/minimal.c\" $(pkg-config --cflags --libs neuroglue)"
        LD_LIBRARY_PATH="$prefix/lib/deep" ./a.out"#;
    assert!(shell(&folder, script).contains("2 is true"));
    assert!(needs_shared_library(&folder.join("a.out")));
}

#[test]
fn the_ipasir_folder_builds_as_the_distribution_expects() {
    let script = r#"mkdir sat
        cp -R "$prefix/lib/deep/neuroglue/sat/$signature" sat
        for goal in all clean all; do make -s -C "sat/$signature" $goal; done
        cc -I"$prefix/include" "$examples/minimal.c" \
            -L"sat/$signature" -l"ipasir$signature" $(cat "sat/$signature/LIBS")
        ./a.out"#;
    let output = shell(&new_folder("ipasir"), script);
    assert!(output.starts_with("satisfiable, and 2 is true"), "{output}");
}

#[test]
#[cfg(feature = "net")]
fn the_installed_library_searches_as_cargos_does_while_the_net_refocuses() {
    let folder = new_folder("net");
    std::os::unix::fs::symlink(LIBRARIES.join("libneuroglue.so"), folder.join("cargos.so"))
        .unwrap();
    let search = |library: &str| {
        let script = format!(
            r#"cc -I"$prefix/include" "$examples/solve_dimacs.c" {library}
            LD_LIBRARY_PATH="$prefix/lib/deep" ./a.out -o refocus_interval=100 -o conflicts=3000 \
                "$examples/formulas/prime.cnf" | sed 's/ in [0-9.]* s / /'"#
        );
        shell(&folder, &script)
    };
    let expected = search("./cargos.so");
    assert!(expected.contains("conflicts: refocus"), "{expected}");
    assert_eq!(search(r#"-L"$prefix/lib/deep" -lneuroglue"#), expected);
}

const CMAKE_PROJECT: &str = r#"
cmake_minimum_required(VERSION 3.16)
project(client C)
foreach(request "0.2" "1" "0.0.1;EXACT" "COMPONENTS;dynamic")
  find_package(neuroglue ${request} QUIET)
  if(neuroglue_FOUND)
    message(FATAL_ERROR "found for ${request}")
  endif()
endforeach()
function(find_with_other_pointers)
  math(EXPR CMAKE_SIZEOF_VOID_P "12 - ${CMAKE_SIZEOF_VOID_P}")
  find_package(neuroglue QUIET)
  if(neuroglue_FOUND)
    message(FATAL_ERROR "found for other pointers")
  endif()
endfunction()
find_with_other_pointers()
find_package(neuroglue 0.1.0 EXACT REQUIRED COMPONENTS static)
find_package(neuroglue REQUIRED)
get_target_property(library neuroglue::shared IMPORTED_LOCATION)
if(IS_SYMLINK "${library}")
  message(FATAL_ERROR "the library is a link")
endif()
foreach(kind neuroglue shared static)
  add_executable(${kind} "$ENV{examples}/minimal.c")
  target_link_libraries(${kind} neuroglue::${kind})
endforeach()
"#;

#[test]
fn the_archive_of_dist_serves_cmake_and_pkg_config_wherever_it_is_unpacked() {
    let folder = new_folder("unpacked here");
    let archive = quietly(&mut make("dist"));
    quietly(command("tar").args(["xf", archive.trim_end()]).current_dir(&folder));
    fs::write(folder.join("CMakeLists.txt"), CMAKE_PROJECT).unwrap();
    let script = r#"mv neuroglue-*-linux moved
        cmake -B build -DCMAKE_PREFIX_PATH="$PWD/moved" && cmake --build build
        cc "$examples/minimal.c" $(PKG_CONFIG_PATH=moved/lib/pkgconfig pkg-config --cflags --libs neuroglue)
        moved/bin/neuroglue --version
        build/neuroglue; build/shared; build/static; LD_LIBRARY_PATH=moved/lib ./a.out"#;
    assert_eq!(shell(&folder, script).matches("2 is true").count(), 4);
    let kinds = ["neuroglue", "shared", "static"].map(|kind| folder.join("build").join(kind));
    assert_eq!(kinds.map(|program| needs_shared_library(&program)), [false, true, false]);
}

#[test]
fn cmake_installs_a_subdirectory_that_follows_build_shared_libs() {
    let folder = new_folder("subdirectory");
    let project = format!(
        "cmake_minimum_required(VERSION 3.16)
        project(client C)
        add_subdirectory([[{ROOT}]] neuroglue)
        add_executable(app \"$ENV{{examples}}/minimal.c\")
        target_link_libraries(app neuroglue::neuroglue)"
    );
    fs::write(folder.join("CMakeLists.txt"), project).unwrap();
    // With the libraries already made, the build has only to see that they are current.
    let script = format!(
        "mkdir -p build/neuroglue; cp -a '{}' build/neuroglue/release
        cmake -B build -DBUILD_SHARED_LIBS=ON -DNEUROGLUE_INSTALL=ON -DNEUROGLUE_FROM='{}'
        cmake --build build; cmake --install build --prefix \"$PWD/a prefix\"
        'a prefix/bin/neuroglue' --version; build/app",
        MADE.display(),
        CARGO_OUTPUT.display()
    );
    assert!(shell(&folder, &script).contains("2 is true"));
    assert!(needs_shared_library(&folder.join("build/app")));
}
