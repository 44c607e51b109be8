//! The memory that the process may have.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    fmt, fs,
    hint::black_box,
    path::Path,
    sync::{
        OnceLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

/// The limit that work has met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortage {
    /// The one that its caller set.
    Limit,
    /// `RLIMIT_AS`.
    AddressSpace,
    /// `RLIMIT_DATA`.
    Data,
    /// That of a control group.
    Group,
    /// The machine's memory and swap space.
    Machine,
}

impl fmt::Display for Shortage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let whose = match self {
            Self::Limit => "",
            Self::AddressSpace => " of the process (ulimit -v)",
            Self::Data => " of the process (ulimit -d)",
            Self::Group => " of the container or job (its cgroup)",
            Self::Machine => " of the machine",
        };
        write!(f, "the work would pass the memory limit{whose}")
    }
}

/// A limit in bytes, and which one it is.
type Bound = (u64, Shortage);

/// What work leaves free when it stops in good order, for other work and for the report of its failure.
const HEADROOM: u64 = 12 << 20;

/// Fails if the process could not hold `bytes` even with nothing else. It is cheap unless it fails.
#[inline]
pub fn could_hold(bytes: u64) -> Result<(), Shortage> {
    static KNOWN: AtomicU64 = AtomicU64::new(HEADROOM);
    if bytes <= KNOWN.load(Relaxed) {
        return Ok(());
    }
    let Some((most, cause)) = least([mapped_limit(), resident_limit()]) else { return Ok(()) };
    KNOWN.store(most, Relaxed);
    if bytes <= most { Ok(()) } else { Err(cause) }
}

/// Fails unless the process can take `bytes` more now, and some headroom. It costs a few system calls.
pub(crate) fn has_room(bytes: u64) -> Result<(), Shortage> {
    // A large block seldom comes alone, and a request that the system refuses cannot be taken back.
    can_take(bytes.saturating_add(bytes / 2 + HEADROOM), bytes, 32)
}

/// As [`has_room`], with the least headroom in which a failure can still be reported.
pub(crate) fn has_last_room(bytes: u64) -> Result<(), Shortage> {
    can_take(bytes + HEADROOM / 3, bytes, 64)
}

/// Whether so many more bytes can be mapped, and so many touched with one part in `parts` of the limit to spare.
fn can_take(mapped: u64, touched: u64, parts: u64) -> Result<(), Shortage> {
    if let Some((_, cause)) = mapped_limit().filter(|_| !is_granted(mapped)) {
        return Err(cause);
    }
    let Some((most, cause)) = resident_limit() else { return Ok(()) };
    let fits = || resident().saturating_add(touched) <= most - most / parts;
    if fits() {
        return Ok(());
    }
    trim();
    if fits() { Ok(()) } else { Err(cause) }
}

/// Gives free pages back to the system.
pub fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the call touches no block that is in use.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// How many blocks of `bytes`, such as the stacks of threads, fit in an eighth of what may be mapped. At least one.
pub fn most_blocks(bytes: usize) -> Option<usize> {
    mapped_limit().map(|(most, _)| usize::try_from(most / 8).map_or(usize::MAX, |share| share / bytes).max(1))
}

/// Why the system refused an allocation.
pub(crate) fn cause_of_refusal() -> Shortage {
    mapped_limit().map_or(Shortage::Machine, |bound| bound.1)
}

/// Whether a trial allocation succeeds. Only the allocator knows how much of what it has mapped is free.
fn is_granted(bytes: u64) -> bool {
    let Some(layout) = usize::try_from(bytes).ok().and_then(|size| Layout::array::<u8>(size.max(1)).ok()) else {
        return false;
    };
    // SAFETY: the size is not zero, and a block that was granted is freed once, with its layout.
    unsafe {
        let block = black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
        !block.is_null()
    }
}

fn least(bounds: [Option<Bound>; 2]) -> Option<Bound> {
    bounds.into_iter().flatten().min_by_key(|bound| bound.0)
}

/// The limit beyond which allocations are refused. Reading it allocates nothing.
#[cfg(target_os = "linux")]
fn mapped_limit() -> Option<Bound> {
    least([(libc::RLIMIT_AS, Shortage::AddressSpace), (libc::RLIMIT_DATA, Shortage::Data)].map(|(resource, cause)| {
        let mut limit = libc::rlimit64 { rlim_cur: u64::MAX, rlim_max: u64::MAX };
        // SAFETY: the call only writes to `limit`.
        unsafe { libc::getrlimit64(resource, &mut limit) };
        (limit.rlim_cur != u64::MAX).then_some((limit.rlim_cur, cause))
    }))
}

#[cfg(not(target_os = "linux"))]
fn mapped_limit() -> Option<Bound> {
    None
}

/// The limit beyond which the process is killed.
fn resident_limit() -> Option<Bound> {
    static LIMIT: OnceLock<Option<Bound>> = OnceLock::new();
    // No lock is held while the files are read, since a thread may stall in any allocation.
    LIMIT.get().copied().unwrap_or_else(|| {
        let machine = sum_of_fields("/proc/meminfo", &["MemTotal:", "SwapTotal:"]);
        let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
        let group = group_limit(&groups, Path::new("/sys/fs/cgroup"));
        let limit = least([machine.map(|most| (most, Shortage::Machine)), group.map(|most| (most, Shortage::Group))]);
        *LIMIT.get_or_init(|| limit)
    })
}

fn resident() -> u64 {
    sum_of_fields("/proc/self/status", &["RssAnon:", "VmSwap:"]).unwrap_or(0)
}

/// In bytes, from lines like `MemTotal: 1024 kB`.
fn sum_of_fields(path: &str, names: &[&str]) -> Option<u64> {
    let text = fs::read_to_string(path).ok()?;
    let values = text.lines().filter_map(|line| names.iter().find_map(|name| line.strip_prefix(name)));
    let kibibytes = values.filter_map(|value| value.split_whitespace().next()?.parse::<u64>().ok());
    kibibytes.reduce(|a, b| a + b).map(|sum| sum << 10)
}

/// The least limit of the control groups that are listed in `groups`, and of those above them, in either version.
fn group_limit(groups: &str, root: &Path) -> Option<u64> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => (root.into(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => (root.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group| fs::read_to_string(root.join(group).join(file)).ok()?.trim().parse::<u64>().ok();
        Path::new(group).ancestors().filter_map(read).min()
    };
    groups.lines().filter_map(limit).min()
}

#[cfg(all(test, not(target_family = "wasm")))]
mod tests {
    use super::*;

    #[test]
    fn a_group_is_bound_by_those_above_it() {
        let root = std::env::temp_dir().join(format!("polyfac-groups-{}", std::process::id()));
        for (file, text) in [
            ("job/memory.max", "5000\n"),
            ("job/step/memory.max", "max\n"),
            ("free/memory.max", "max\n"),
            ("memory/memory.limit_in_bytes", "7000\n"),
        ] {
            fs::create_dir_all(root.join(file).parent().unwrap()).unwrap();
            fs::write(root.join(file), text).unwrap();
        }
        let lists = ["0::/job/step\n", "0::/free\n", "4:memory:/not/mounted\n3:cpu:/job\n0::/\n", ""];
        assert_eq!(lists.map(|groups| group_limit(groups, &root)), [Some(5000), None, Some(7000), None]);
        fs::remove_dir_all(root).unwrap();
    }
}
