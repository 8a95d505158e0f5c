//! Session management functions (5.6), but for logging in and out.

use std::ffi::c_void;

use cryptoki_sys::*;

use crate::edge::Pointer;
use crate::module::Module;
use crate::rv::{Result, require};
use crate::session::Session;

pub(crate) fn open_session(
    slot: CK_SLOT_ID,
    flags: CK_FLAGS,
    _application: Pointer<c_void>,
    _notify: CK_NOTIFY,
    handle: Pointer<CK_SESSION_HANDLE>,
) -> Result {
    let module = Module::current()?;
    let card = module.slots().card(slot)?;
    let read_write = flags & CKF_RW_SESSION != 0;
    require(
        flags & CKF_SERIAL_SESSION != 0,
        CKR_SESSION_PARALLEL_NOT_SUPPORTED,
    )?;
    require(!handle.is_null(), CKR_ARGUMENTS_BAD)?;
    require(
        read_write || card.user() != Some(CKU_SO),
        CKR_SESSION_READ_WRITE_SO_EXISTS,
    )?;
    handle.write(module.open_session(Session::new(slot, card, read_write))?)
}

pub(crate) fn close_session(handle: CK_SESSION_HANDLE) -> Result {
    let module = Module::current()?;
    module.close_sessions(&module.session(handle)?.card, Some(handle));
    Ok(())
}

pub(crate) fn close_all_sessions(slot: CK_SLOT_ID) -> Result {
    let module = Module::current()?;
    let card = module.slots().get(slot)?.card().cloned();
    card.inspect(|card| module.close_sessions(card, None));
    Ok(())
}

pub(crate) fn get_session_info(
    handle: CK_SESSION_HANDLE,
    info: Pointer<CK_SESSION_INFO>,
) -> Result {
    let session = Module::current()?.live_session(handle)?;
    info.write(CK_SESSION_INFO {
        slotID: session.slot,
        state: session.state(),
        flags: CKF_SERIAL_SESSION
            | if session.read_write {
                CKF_RW_SESSION
            } else {
                0
            },
        ulDeviceError: 0,
    })
}
