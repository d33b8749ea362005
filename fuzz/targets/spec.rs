//! A spec. Input that starts like markup is read as it is; any other stands for a well-formed spec.
#![no_main]

use ordinate_fuzz::{invented_spec, try_spec};

ordinate_fuzz::mutate_as_markup!();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match bytes.first() {
    // The others begin the marks of byte order.
    Some(b'<' | 0xef | 0xfe | 0xff) => try_spec(bytes),
    _ => try_spec(invented_spec(bytes).as_bytes()),
});
