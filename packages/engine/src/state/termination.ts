/** The first letter of a termination code: who or what ended the stream. */
export enum Cause {
  None = '-',
  ClientAbort = 'C',
  ServerAbort = 'S',
  Proxy = 'P',
  Local = 'L',
  Resource = 'R',
  Internal = 'I',
  ServerDown = 'D',
  ActiveServerUp = 'U',
  Killed = 'K',
  ClientTimeout = 'c',
  ServerTimeout = 's',
}

/** How far a stream has come, and so the second letter of its termination code. */
export enum Progress {
  Request = 'R',
  Tarpit = 'T',
  Queue = 'Q',
  Connect = 'C',
  Headers = 'H',
  Data = 'D',
  /** For a TCP connection that was ended from outside. */
  Unstated = '-',
}
