//! The clocks.

use std::sync::{LazyLock, OnceLock};
use std::time::{Duration, Instant, SystemTime};

/// Whether there is a system to ask for the time. The standard library panics without one.
const HAS_CLOCKS: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

static HOST_CLOCK: OnceLock<fn() -> Duration> = OnceLock::new();

/// Gives every engine the time since 1970, on `wasm32-unknown-unknown`, where time otherwise stands
/// still. Only the first call counts, and other targets use the system's clocks.
pub fn set_clock(clock: fn() -> Duration) {
    HOST_CLOCK.get_or_init(|| clock);
}

/// The processor time that the process has used.
pub fn processor_time() -> Duration {
    cfg_select! {
        any(unix, windows) => {
            cpu_time::ProcessTime::try_now().map(|time| time.as_duration()).unwrap_or_default()
        }
        _ => elapsed_time(),
    }
}

/// The time since 1970.
pub fn wall_time() -> Duration {
    match HAS_CLOCKS {
        true => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
        false => HOST_CLOCK.get().map_or(Duration::ZERO, |clock| clock()),
    }
}

/// The time since this was first asked.
pub fn elapsed_time() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    static HOST_START: OnceLock<Duration> = OnceLock::new();
    if HAS_CLOCKS {
        return START.elapsed();
    }
    let since_start = |now: Duration| now.saturating_sub(*HOST_START.get_or_init(|| now));
    HOST_CLOCK.get().map_or(Duration::ZERO, |clock| since_start(clock()))
}

/// Waits, if time passes.
pub fn sleep(time: Duration) {
    if HAS_CLOCKS {
        return std::thread::sleep(time);
    }
    let end = elapsed_time().saturating_add(time);
    while HOST_CLOCK.get().is_some() && elapsed_time() < end {}
}

/// How far local time is behind UTC at a moment, the zone's name, and whether it is summer time.
#[cfg(unix)]
pub fn seconds_west(stamp: i64) -> (i64, String, bool) {
    // SAFETY: all zeros is a valid `tm`, which `localtime_r` fills or leaves alone. The zone's
    // name is null or a string that the C library keeps.
    unsafe {
        let mut parts: libc::tm = std::mem::zeroed();
        libc::localtime_r(&(stamp as libc::time_t), &raw mut parts);
        let zone = (!parts.tm_zone.is_null()).then(|| std::ffi::CStr::from_ptr(parts.tm_zone));
        let zone = zone.map_or("UTC".into(), |name| name.to_string_lossy());
        (-(parts.tm_gmtoff as i64), zone.into_owned(), parts.tm_isdst > 0)
    }
}

/// Where the system does not tell its zone, local time is UTC.
#[cfg(not(unix))]
pub fn seconds_west(_stamp: i64) -> (i64, String, bool) {
    (0, "UTC".to_owned(), false)
}
