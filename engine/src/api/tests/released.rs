//! The traits that the types of the first release had. Losing one would break a caller.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::{Action, Collection, Error, Hits, Session, Update};

const fn is_shared<T: Debug + Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
const fn is_plain<T: Copy + Eq>() {}
const fn is_error<T: std::error::Error + Eq>() {}
const fn is_sendable<T: Send + Sync + Unpin>() {}

const _: () = {
    is_shared::<Action>();
    is_shared::<Collection>();
    is_shared::<Error>();
    is_shared::<Hits>();
    is_shared::<Update>();
    is_plain::<Action>();
    is_error::<Error>();
    is_sendable::<Session>();
};
