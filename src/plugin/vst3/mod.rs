//! VST3's entry points. The framework's own give no way to an instance's `process`.

mod process;
#[cfg(test)]
mod tests;

use std::ffi::c_void;

use nice_plug::wrapper::vst3::vst3::Steinberg::{
    FIDString, FUnknown, IPluginFactory, IPluginFactory2, IPluginFactory2Trait, IPluginFactory3, IPluginFactory3Trait,
    IPluginFactoryTrait, PClassInfo, PClassInfo2, PClassInfoW, PFactoryInfo, int32, kInvalidArgument, kResultOk,
    tresult,
};
use nice_plug::wrapper::vst3::vst3::{Class, ComWrapper};
use nice_plug::wrapper::vst3::{PluginInfo, Wrapper};

use super::instrument::{Locution, wrap_instance};

struct Factory(PluginInfo);

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

/// Fills in the host's record of the one class.
unsafe fn describe<Info>(index: int32, record: *mut Info, info: Info) -> tresult {
    if index != 0 || record.is_null() {
        return kInvalidArgument;
    }
    unsafe { record.write(info) };
    kResultOk
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, record: *mut PFactoryInfo) -> tresult {
        unsafe { describe(0, record, self.0.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, record: *mut PClassInfo) -> tresult {
        unsafe { describe(index, record, self.0.create_class_info()) }
    }

    unsafe fn createInstance(&self, class: FIDString, interface: FIDString, object: *mut *mut c_void) -> tresult {
        if unsafe { class.cast::<[u8; 16]>().as_ref() } != Some(self.0.cid) || interface.is_null() || object.is_null() {
            return kInvalidArgument;
        }
        unsafe {
            let (wrapper, shared) = wrap_instance(|| ComWrapper::new(Wrapper::<Locution>::new()));
            process::intercept(&wrapper, &shared);
            let Some(unknown) = wrapper.as_com_ref::<FUnknown>().map(|it| it.as_ptr()) else { return kInvalidArgument };
            ((*(*unknown).vtbl).queryInterface)(unknown, interface.cast(), object)
        }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, record: *mut PClassInfo2) -> tresult {
        unsafe { describe(index, record, self.0.create_class_info_2()) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, record: *mut PClassInfoW) -> tresult {
        unsafe { describe(index, record, self.0.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}

#[unsafe(export_name = "GetPluginFactory")]
extern "system" fn factory() -> *mut IPluginFactory {
    let factory = ComWrapper::new(Factory(PluginInfo::for_plugin::<Locution>()));
    factory.to_com_ptr().map_or(std::ptr::null_mut(), |factory| factory.into_raw())
}

/// Linux and macOS pass a handle, which is not needed, and which the caller clears away.
#[cfg_attr(target_os = "linux", unsafe(export_name = "ModuleEntry"))]
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleEntry"))]
#[cfg_attr(windows, unsafe(export_name = "InitDll"))]
extern "system" fn enter() -> bool {
    nice_plug::wrapper::setup_logger::<Locution>();
    true
}

#[cfg_attr(target_os = "linux", unsafe(export_name = "ModuleExit"))]
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleExit"))]
#[cfg_attr(windows, unsafe(export_name = "ExitDll"))]
extern "system" fn leave() -> bool {
    true
}
