package org.isupgw.isup.circuit;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.profile.IsupTimer;

/**
 * What a circuit knows of its answered call, as a plain value. Its times are on the call's time
 * line.
 *
 * @param timers the deadlines of those that run: T2 or T6 while the far exchange has suspended the
 *     call, and T34 while a second segment is awaited
 * @param firstSegment the message that waits for its SGM
 * @param droppedCcr whether a CCR came, and was dropped, during the call
 * @param pointCodeInRel whether the profile wants ours there, in case the trunk group is removed
 * @param localBlocks the blocks of ours that the far exchange may hold
 * @param remoteBlocks the blocks of the far exchange
 */
public record SavedCircuit(
    String trunkGroup,
    PointCode farPointCode,
    Cic cic,
    boolean incoming,
    Map<IsupTimer, Instant> timers,
    Optional<IsupMessage> firstSegment,
    boolean droppedCcr,
    boolean pointCodeInRel,
    List<Block> localBlocks,
    List<Block> remoteBlocks,
    Optional<Sent> lastSent) {
  public SavedCircuit {
    timers = Map.copyOf(timers);
    localBlocks = List.copyOf(localBlocks);
    remoteBlocks = List.copyOf(remoteBlocks);
  }

  /**
   * Our latest messages that the call cannot do without, and that nothing acknowledges.
   *
   * @param at when the last of them was sent; empty if they are yet to be repeated
   */
  public record Sent(List<IsupMessage> messages, Optional<Instant> at) {
    public Sent {
      messages = List.copyOf(messages);
    }
  }
}
