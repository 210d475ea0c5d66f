//! The process's memory: how much the system allows, so that the budget is spent first, and giving back what is free.

use std::path::Path;
use std::{env, fs};

use prolog3_engine::{Interrupter, Mode, Session};

/// Where each version of control groups is mounted, the controller that names a group, and the file with its limit.
const CONTROL_GROUPS: [(&str, &str, &str); 2] =
    [("/sys/fs/cgroup", "", "memory.max"), ("/sys/fs/cgroup/memory", "memory", "memory.limit_in_bytes")];

pub fn new_session(mode: Mode, interrupter: Interrupter) -> Session {
    let mut session = Session::new(mode, interrupter);
    // JupyterHub sets this, however its spawner enforces the limit.
    let of_hub = env::var("MEM_LIMIT").ok().and_then(|bytes| positive(&bytes));
    let of_system = least_cap(|path| fs::read_to_string(path).unwrap_or_default());
    session.set_memory_cap(of_hub.into_iter().chain(of_system).min().unwrap_or(usize::MAX));
    session
}

/// glibc keeps freed small blocks for the process, which after a runaway query may be the whole budget.
pub fn give_back() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, and any thread may call it at any time.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Of the machine, `ulimit` and the control groups, as Linux tells them. A file that is missing reads as empty.
fn least_cap(read: impl Fn(&Path) -> String) -> Option<usize> {
    let [machine, limits, groups] =
        ["meminfo", "self/limits", "self/cgroup"].map(|name| read(&Path::new("/proc").join(name)));
    let mut caps = vec![
        field(&machine, "MemTotal:").map(|kibibytes| kibibytes.saturating_mul(1024)),
        // These two also count room that is only reserved.
        field(&limits, "Max address space").map(|bytes| bytes / 3 * 2),
        field(&limits, "Max data size").map(|bytes| bytes / 3 * 2),
    ];
    for (mount, controller, file) in CONTROL_GROUPS {
        let own = groups.lines().find_map(|line| line.split_once(':')?.1.strip_prefix(controller)?.strip_prefix(":/"));
        let enclosing = own.into_iter().flat_map(|own| Path::new(own).ancestors());
        caps.extend(enclosing.map(|group| positive(&read(&Path::new(mount).join(group).join(file)))));
    }
    caps.into_iter().flatten().min()
}

/// The number after the title of a line.
fn field(text: &str, title: &str) -> Option<usize> {
    positive(text.lines().find_map(|line| line.strip_prefix(title))?.split_whitespace().next()?)
}

fn positive(text: &str) -> Option<usize> {
    text.trim().parse().ok().filter(|&number| number > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cap(files: &[(&str, &str)]) -> Option<usize> {
        least_cap(|path| files.iter().filter(|file| path == Path::new(file.0)).map(|file| file.1).collect())
    }

    #[test]
    fn the_least_of_all_caps_counts() {
        let machine = ("/proc/meminfo", "MemTotal:       8 kB\nMemFree:        1 kB\n");
        let limits =
            ("/proc/self/limits", "Max data size  unlimited  unlimited  bytes\nMax address space  6000  9000  bytes\n");
        assert_eq!([cap(&[]), cap(&[machine]), cap(&[machine, limits])], [None, Some(8192), Some(4000)]);
    }

    #[test]
    fn an_enclosing_control_group_counts_in_both_versions() {
        let (own, outer) = ("/sys/fs/cgroup/class/ada/memory.max", "/sys/fs/cgroup/class/memory.max");
        assert_eq!(cap(&[("/proc/self/cgroup", "0::/class/ada\n"), (own, "max\n"), (outer, "700\n")]), Some(700));
        let root = "/sys/fs/cgroup/memory/memory.limit_in_bytes";
        assert_eq!(cap(&[("/proc/self/cgroup", "5:cpu:/\n4:memory:/box/1\n0::/\n"), (root, "600\n")]), Some(600));
    }
}
