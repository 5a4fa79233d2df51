// Both sides of the WebAssembly boundary import this file.

/** The ways of coding a field. */
export enum Kind {
  // The layers of item POINT14, in the order of the file. XY also has the returns, the scanner channel, and flags that
  // say what changed in the other layers.
  XY = 0,
  Z = 1,
  Classification = 2,
  Flags = 3,
  Intensity = 4,
  ScanAngle = 5,
  UserData = 6,
  Source = 7,
  Time = 8,

  Colour = 9,
  Point10 = 10,
  GpsTime = 11,
  Infrared = 12,
  WavePacket = 13,
  ExtraByte = 14,

  Point10V1 = 15,
  GpsTimeV1 = 16,
  ColourV1 = 17,
  ExtraBytesV1 = 18,
}

/** The bits of a point's first symbol in the XY layer, which say how it differs from the last of its scanner channel. */
export enum Change {
  /** Either of these two bits alone says that the return number went up by one, or down. */
  ReturnJump = 3,
  ReturnCount = 4,
  ScanAngle = 8,
  Time = 16,
  Source = 32,
  Channel = 64,
}
