//! The player's table of parameters, in the form that hosts see.

use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use nice_plug::prelude::*;

use crate::player::{Group, PARAMETERS, Parameter, Scale, Settings};

pub struct Parameters {
    /// In the order of [`PARAMETERS`].
    all: Box<[HostParameter]>,
    /// A bit for each of them, raised by a change and lowered by the audio thread.
    changed: Arc<AtomicU64>,
}

const EVERY_BIT: u64 = u64::MAX >> (u64::BITS as usize - PARAMETERS.len());

/// One parameter's bit in [`Parameters::changed`].
struct Flag {
    changed: Arc<AtomicU64>,
    bit: u64,
}

impl Flag {
    fn raiser<T>(self) -> Arc<dyn Fn(T) + Send + Sync> {
        Arc::new(move |_| _ = self.changed.fetch_or(self.bit, Ordering::Release))
    }
}

/// The framework takes a list of choices only from a type, so each list needs a variant.
enum HostParameter {
    Float(FloatParam),
    Whole(IntParam),
    Switch(BoolParam),
    Mode(EnumParam<Choice<ModeId>>),
    Sync(EnumParam<Choice<SyncId>>),
    Timing(EnumParam<Choice<TimingId>>),
}

/// Evaluates an expression for whichever kind of parameter is inside.
macro_rules! with_inner {
    ($host:expr, $inner:ident => $body:expr) => {
        match $host {
            HostParameter::Float($inner) => $body,
            HostParameter::Whole($inner) => $body,
            HostParameter::Switch($inner) => $body,
            HostParameter::Mode($inner) => $body,
            HostParameter::Sync($inner) => $body,
            HostParameter::Timing($inner) => $body,
        }
    };
}

impl Parameters {
    pub fn new() -> Self {
        let changed = Arc::new(AtomicU64::new(EVERY_BIT));
        let flags = (0..).map(|index| Flag { changed: changed.clone(), bit: 1 << index });
        let all = PARAMETERS.iter().zip(flags).map(|(parameter, flag)| HostParameter::new(parameter, flag)).collect();
        Self { all, changed }
    }

    pub fn map(&self) -> Vec<(String, ParamPtr, String)> {
        self.pairs()
            .map(|(parameter, host)| (parameter.id.into(), host.pointer(), parameter.group.name().into()))
            .collect()
    }

    pub fn add_pages(&self, section: &mut impl RemoteControlsSection) {
        for group in Group::ALL {
            section.add_page(group.name(), |page| {
                for (_, host) in self.pairs().filter(|(parameter, _)| parameter.group == group) {
                    with_inner!(host, inner => page.add_param(inner));
                }
            });
        }
    }

    /// The pointer is valid while `self` lives.
    pub fn pointer(&self, parameter: &Parameter) -> ParamPtr {
        let pair = self.pairs().find(|(known, _)| known.id == parameter.id);
        pair.expect("every parameter comes from the table").1.pointer()
    }

    /// The present values, with the host's modulation.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        self.read(EVERY_BIT, &mut settings);
        settings
    }

    /// Reads the values that changed since the last call, and says whether any did. For the audio thread alone.
    pub fn take_changes(&self, settings: &mut Settings) -> bool {
        let any = self.changed.load(Ordering::Relaxed) != 0;
        if any {
            self.read(self.changed.swap(0, Ordering::Acquire), settings);
        }
        any
    }

    fn read(&self, mut bits: u64, settings: &mut Settings) {
        while bits != 0 {
            let index = bits.trailing_zeros() as usize;
            // SAFETY: it points into `self`.
            PARAMETERS[index].set(settings, unsafe { self.all[index].pointer().modulated_plain_value() });
            bits &= bits - 1;
        }
    }

    fn pairs(&self) -> impl Iterator<Item = (&'static Parameter, &HostParameter)> {
        PARAMETERS.iter().zip(&self.all)
    }
}

impl HostParameter {
    fn new(parameter: &'static Parameter, flag: Flag) -> Self {
        let (name, default) = (parameter.name, parameter.default_value());
        let typed = |text: &str| parameter.parse(text).ok();
        match parameter.scale {
            Scale::Linear(..) | Scale::Skewed { .. } => Self::Float(
                FloatParam::new(name, default, float_range(parameter))
                    .with_unit(spaced_unit(parameter))
                    .with_value_to_string(formatters::v2s_f32_rounded(decimals(parameter)))
                    .with_string_to_value(Arc::new(typed))
                    .with_callback(flag.raiser()),
            ),
            Scale::Whole(min, max) => Self::Whole(
                IntParam::new(name, default as i32, IntRange::Linear { min: min.into(), max: max.into() })
                    .with_unit(spaced_unit(parameter))
                    .with_string_to_value(Arc::new(move |text| typed(text).map(|value| value as i32)))
                    .with_callback(flag.raiser()),
            ),
            Scale::Switch => Self::Switch(
                BoolParam::new(name, default != 0.0)
                    .with_string_to_value(Arc::new(move |text| typed(text).map(|value| value != 0.0)))
                    .with_callback(flag.raiser()),
            ),
            Scale::Choice(_) => match parameter.id {
                ModeId::ID => Self::Mode(choice(parameter, flag)),
                SyncId::ID => Self::Sync(choice(parameter, flag)),
                TimingId::ID => Self::Timing(choice(parameter, flag)),
                id => unreachable!("the choices of `{id}` need a variant"),
            },
        }
    }

    fn pointer(&self) -> ParamPtr {
        with_inner!(self, inner => inner.as_ptr())
    }
}

fn float_range(parameter: &Parameter) -> FloatRange {
    let (min, max) = parameter.range();
    match parameter.scale {
        Scale::Skewed { middle, .. } => {
            FloatRange::Skewed { min, max, factor: 0.5f32.log((middle - min) / (max - min)) }
        }
        _ => FloatRange::Linear { min, max },
    }
}

fn decimals(parameter: &Parameter) -> usize {
    let (min, max) = parameter.range();
    if max - min > 50.0 { 1 } else { 2 }
}

/// The framework writes a unit straight after the number, and wants it for ever.
fn spaced_unit(parameter: &Parameter) -> &'static str {
    [" st", " cents", " Hz", " ms", " dB"]
        .into_iter()
        .find(|spaced| spaced[1..] == *parameter.unit)
        .unwrap_or(parameter.unit)
}

/// Names the parameter whose choices a [`Choice`] stands for.
trait ChoiceId: PartialEq + 'static {
    const ID: &str;
}

macro_rules! choice_ids {
    ($($name:ident = $id:literal),+) => {$(
        #[derive(PartialEq)]
        struct $name;

        impl ChoiceId for $name {
            const ID: &str = $id;
        }
    )+};
}

choice_ids!(ModeId = "mode", SyncId = "sync", TimingId = "timing");

/// The index of one choice.
#[derive(PartialEq)]
struct Choice<Id>(usize, PhantomData<Id>);

impl<Id: ChoiceId> Enum for Choice<Id> {
    fn variants() -> &'static [&'static str] {
        match Parameter::find(Id::ID).map(|parameter| parameter.scale) {
            Ok(Scale::Choice(ids)) => ids,
            _ => &[],
        }
    }

    fn ids() -> Option<&'static [&'static str]> {
        Some(Self::variants())
    }

    fn to_index(self) -> usize {
        self.0
    }

    fn from_index(index: usize) -> Self {
        Self(index, PhantomData)
    }
}

fn choice<Id: ChoiceId>(parameter: &Parameter, flag: Flag) -> EnumParam<Choice<Id>> {
    EnumParam::new(parameter.name, Choice::from_index(parameter.default_value() as usize)).with_callback(flag.raiser())
}
