package org.isupgw.sigtran;

/** The indications of the MTP service. They come in order, on an I/O thread, and must not block. */
public interface MtpUser {
  /** A message for this node has arrived. */
  void transfer(Msu msu);

  /** The destination can be reached. Every destination starts as unreachable. */
  void resume(Spc destination);

  /** The destination can no longer be reached. */
  void pause(Spc destination);
}
