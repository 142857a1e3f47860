package org.isupgw.inap.ops;

import org.isupgw.inap.ber.BerException;

/** An argument that is well formed and asks what we cannot do. It gets an error, not a reject. */
public final class Unperformable extends BerException {
  private static final long serialVersionUID = 1L;

  private final InapError error;

  Unperformable(InapError error, String why) {
    super(why);
    this.error = error;
  }

  public InapError error() {
    return error;
  }
}
