// Maps the whole-number positions of a range input to round values, and back.
export function makeTrack({ low, high, step, log, integer }) {
  const clamp = (value) => Math.min(high, Math.max(low, value));
  if (log) {
    const last = 300;
    const span = Math.log(high / low);
    const digits = Math.max(3, Math.ceil(-Math.log10(span / last)) + 1);
    const rounded = (value) => Number(value.toPrecision(Math.min(digits, 15)));
    return {
      last,
      position: (value) => Math.round((Math.log(value / low) / span) * last),
      value(position) {
        if (position <= 0 || position >= last) return position <= 0 ? low : high;
        const value = rounded(low * Math.exp((span * position) / last));
        return clamp(integer ? Math.round(value) : value);
      },
    };
  }
  const automatic = 10 ** Math.floor(Math.log10((high - low) / 100));
  const size = step ?? (integer ? Math.max(1, automatic) : automatic);
  const origin = step ? low : Math.floor(low / size + 1e-9) * size;
  const last = Math.ceil((high - origin) / size - 1e-9);
  const decimals = Math.min(100, Math.max(0, 6 - Math.floor(Math.log10(size))));
  return {
    last,
    position: (value) => Math.round((value - origin) / size),
    value: (position) => clamp(Number((origin + position * size).toFixed(decimals))),
  };
}

export function numberText(value) {
  const size = Math.abs(value);
  const short = Number(value.toPrecision(7));
  if (size !== 0 && (size < 1e-4 || size >= 1e8)) return short.toExponential().replace("e+", "e");
  return String(Number.isInteger(value) ? value : short);
}
