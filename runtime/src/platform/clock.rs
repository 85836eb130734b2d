//! The clocks.

use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};

/// The processor time that the process has used.
pub fn processor_time() -> Duration {
    cpu_time::ProcessTime::try_now().map(|time| time.as_duration()).unwrap_or_default()
}

/// The time since 1970.
pub fn wall_time() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// The time since this was first asked.
pub fn elapsed_time() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}

/// Waits.
pub fn sleep(time: Duration) {
    std::thread::sleep(time);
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
