//! Lists in which no member subsumes another (De Wulf, Doyen, Henzinger and Raskin, 2006).

/// Adds `newcomer` unless a member subsumes it, and says whether it did. The members that the
/// newcomer subsumes go to `evict`. The rest keep their order.
#[inline]
pub fn insert<T>(
    antichain: &mut Vec<T>,
    newcomer: T,
    subsumes: impl Fn(&T, &T) -> bool,
    evict: impl FnMut(T),
) -> bool {
    let is_new = !antichain.iter().any(|member| subsumes(member, &newcomer));
    if is_new {
        antichain.extract_if(.., |member| subsumes(&newcomer, member)).for_each(evict);
        antichain.push(newcomer);
    }
    is_new
}
