package org.isupgw.isup.profile;

import java.util.Set;
import org.isupgw.isup.MessageType;

/** The options of a profile that concern what its messages hold. */
public final class Formatting {
  /**
   * Whether spare bits and fillers go out as 0, a malformed optional parameter is dropped, and one
   * that may not be repeated goes out once.
   */
  public static final Option<Boolean> STRICT = Option.of("strict", false);

  /** Whether spare bits that arrive set make the value unknown (163 TR 75.98 §2.9.5). */
  public static final Option<Boolean> READS_SPARE_BITS = Option.of("readsSpareBits", false);

  /** Messages for which "discard message" releases the call instead (163 TR 75.98 §2.9.5). */
  public static final Option<Set<MessageType>> NEVER_DISCARDED =
      Option.of("neverDiscarded", Set.of());

  /** Messages that are understood, and never sent. */
  public static final Option<Set<MessageType>> RECEIVED_ONLY = Option.of("receivedOnly", Set.of());

  /** Whether every IAM has a calling number, "address not available" if need be. */
  public static final Option<Boolean> ALWAYS_CALLING_NUMBER =
      Option.of("alwaysCallingNumber", false);

  /** Whether every REL names the exchange that began the release. */
  public static final Option<Boolean> POINT_CODE_IN_REL = Option.of("pointCodeInRel", false);

  /** The most digits of a called number, in the IAM and its SAMs together. ST is not counted. */
  public static final Option<Integer> MAX_DIGITS = Option.of("maxDigits", CallOptions.MOST_SIGNALS);

  /** The codes of parameters that go with the profile's instruction, whatever they came with. */
  public static final Option<Set<Integer>> OWN_INSTRUCTIONS =
      Option.of("ownInstructions", Set.of());

  private Formatting() {}
}
