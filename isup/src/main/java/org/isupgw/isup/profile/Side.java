package org.isupgw.isup.profile;

import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameter;

/** A side of a call that carries ISUP, as far as the {@link Role} depends on it. */
public sealed interface Side {
  /** A SIP-I peer takes every message and parameter, and counts as of the network that it faces. */
  Side SIP_I = new Enclosed();

  /**
   * A trunk group.
   *
   * @param network the name of its SS7 network
   * @param internationalIndicator whether that has an international network indicator
   */
  record Circuits(Profile profile, String network, boolean internationalIndicator) implements Side {
    @Override
    public boolean takes(MessageType type) {
      return type == MessageType.UNKNOWN ? profile.passesUnknownMessages() : profile.sends(type);
    }

    @Override
    public boolean takes(MessageType type, Parameter<?> parameter) {
      return takes(type)
          && (profile.carries(type, parameter) || type.mandatory().contains(parameter));
    }

    @Override
    public boolean isInternational() {
      return internationalIndicator || profile.location() == Location.INTERNATIONAL;
    }
  }

  /** See {@link #SIP_I}. */
  record Enclosed() implements Side {
    @Override
    public boolean takes(MessageType type) {
      return true;
    }

    @Override
    public boolean takes(MessageType type, Parameter<?> parameter) {
      return true;
    }

    @Override
    public boolean isInternational() {
      return false;
    }
  }

  boolean takes(MessageType type);

  boolean takes(MessageType type, Parameter<?> parameter);

  boolean isInternational();
}
