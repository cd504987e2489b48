// Apart from data.ts, since public declarations reach these and must not need WebGPU's types.

export type DeviceArray = Float32Array | Int32Array | Uint32Array;
export type DeviceData = Readonly<Record<string, DeviceArray>>;
