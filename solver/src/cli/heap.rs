//! Backs the heap with huge pages. Faulting in small pages takes a tenth of a short run.

/// Asks glibc for one heap that is seldom trimmed, and the kernel for huge pages at its start. These
/// are hints: no memory is used until it is touched, and a refusal changes nothing.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn prepare() {
    const MIB: usize = 1 << 20;
    /// Huge pages also hold what vectors have reserved or left behind, so they are for this much only.
    const BLOCK: usize = 14 * MIB;
    /// The shortest runs stay below this, and are spared clearing a huge page.
    const PLAIN: usize = MIB / 4;
    const HUGE_PAGE: usize = 2 * MIB;
    // SAFETY: no other thread runs yet, and the advice covers only part of a block that we own.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * BLOCK as i32);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 2 * BLOCK as i32);
        let block = std::hint::black_box(libc::malloc(BLOCK));
        if !block.is_null() {
            let skipped = block.addr().next_multiple_of(HUGE_PAGE) - block.addr();
            libc::madvise(block.add(skipped), BLOCK - HUGE_PAGE, libc::MADV_HUGEPAGE);
            // Allocation starts just below the first huge page, once this gap is taken.
            let gap = libc::realloc(block, skipped.saturating_sub(PLAIN).max(1));
            std::hint::black_box(gap);
        }
        // Larger vectors are mapped, so that growing one leaves no hole behind.
        libc::mallopt(libc::M_MMAP_THRESHOLD, MIB as i32 / 2);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn prepare() {}
