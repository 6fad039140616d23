//! Allocations that grow with the number of states. Where one does not fit, the verdict is "unknown".

use crate::Limit;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Kept free for all that is allocated without asking: threads, small tables, and the verdict itself.
const HEADROOM: usize = 48 << 20;
/// The system is asked once for so many bytes of smaller requests.
const UNASKED: usize = 4 << 20;

/// Makes room for `more` items.
#[inline(always)]
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Limit> {
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

/// A large vector grows by a quarter, so that little of what is reserved goes unused.
#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<(), Limit> {
    let added = more.max(items.len().min(1 << 20)).max(items.len() / 4);
    expect(added.saturating_mul(size_of::<T>()))?;
    items.try_reserve_exact(added).map_err(|_| Limit::Memory)
}

/// To be called before so many bytes are allocated.
pub(crate) fn expect(bytes: usize) -> Result<(), Limit> {
    static SINCE_ASKED: AtomicUsize = AtomicUsize::new(0);
    if bytes < UNASKED && SINCE_ASKED.fetch_add(bytes, Relaxed) + bytes < UNASKED {
        return Ok(());
    }
    SINCE_ASKED.store(0, Relaxed);
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(bytes.saturating_add(HEADROOM)).is_ok();
    std::hint::black_box(&trial);
    // Other vectors have yet to touch what they have reserved.
    let needed = (bytes as u64).saturating_mul(3) / 2 + HEADROOM as u64;
    if is_granted && free_on_linux(|path| std::fs::read_to_string(path).ok()).is_none_or(|free| free >= needed) {
        Ok(())
    } else {
        Err(Limit::Memory)
    }
}

/// Linux grants what it does not have, and kills the process that touches it. So its own count is read, and that of a
/// container's control group, of either version.
fn free_on_linux(read: impl Fn(&str) -> Option<String>) -> Option<u64> {
    let entry = |path: &str, key: &str| {
        let text = read(path)?;
        text.lines().find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse::<u64>().ok())
    };
    let in_group = |folder: &str, limit: &str, used: &str| {
        Some(entry(&format!("{folder}/{limit}"), "")?.saturating_sub(entry(&format!("{folder}/memory.stat"), used)?))
    };
    let counts = [
        entry("/proc/meminfo", "MemAvailable:").map(|kib| kib.saturating_mul(1024)),
        in_group("/sys/fs/cgroup", "memory.max", "anon "),
        in_group("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "),
    ];
    counts.into_iter().flatten().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn free_memory_is_the_least_that_any_count_allows() {
        let free = |limit: &'static str| {
            free_on_linux(|path| match path.rsplit('/').next()? {
                "meminfo" => Some("MemTotal:  9 kB\nMemAvailable:    4 kB\n".to_owned()),
                "memory.max" => Some(limit.to_owned()),
                "memory.stat" => Some("anon_thp 7\nanon 1000\n".to_owned()),
                _ => None,
            })
        };
        assert_eq!([free("max\n"), free("3000\n"), free("10\n")], [Some(4096), Some(2000), Some(0)]);
        assert_eq!(free_on_linux(|_| None), None);
    }

    #[test]
    fn what_no_machine_has_is_refused() {
        assert_eq!(reserve(&mut vec![0_u64], usize::MAX / 16), Err(Limit::Memory));
    }
}
