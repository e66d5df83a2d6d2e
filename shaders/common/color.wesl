// A colour as integers, and as floats. BC1's have three channels, and the other codecs' four.

const FOUR_CHANNELS: bool = constants::FOUR_CHANNELS;

@if(FOUR_CHANNELS) const CHANNELS = 4;
@else const CHANNELS = 3;

@if(FOUR_CHANNELS) alias Color = vec4<i32>;
@else alias Color = vec3<i32>;

@if(FOUR_CHANNELS) alias Vector = vec4<f32>;
@else alias Vector = vec3<f32>;
