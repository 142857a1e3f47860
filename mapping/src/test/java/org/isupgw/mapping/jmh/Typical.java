package org.isupgw.mapping.jmh;

import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;

import java.util.concurrent.TimeUnit;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.BearerCapability;
import org.isupgw.isup.BearerCapability.Capability;
import org.isupgw.isup.BearerCapability.Layer1;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.PartyNumber;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The messages of an ordinary call, and the settings that the benchmarks inherit. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(2)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public abstract class Typical {
  static final IsupMessage IAM =
      IsupMessage.of(MessageType.IAM)
          .with(NATURE_OF_CONNECTION, NatureOfConnection.EMPTY)
          .with(FORWARD_CALL, ForwardCall.EMPTY.with(ForwardCall.ISUP_ALL_THE_WAY, true))
          .with(CALLING_CATEGORY, Category.ORDINARY)
          .with(TRANSMISSION_MEDIUM, Medium.SPEECH)
          .with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "3012345678").withSt())
          .with(CALLING_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "4055510012"))
          .with(USER_SERVICE_INFORMATION, BearerCapability.of(Capability.SPEECH, Layer1.G711_A_LAW))
          .with(HOP_COUNTER, 20);
  static final IsupMessage ACM =
      IsupMessage.of(MessageType.ACM)
          .with(
              BACKWARD_CALL,
              BackwardCall.EMPTY.with(BackwardCall.CHARGE, BackwardCall.Charge.CHARGE));
  static final Cause BUSY = Cause.of(CauseValue.USER_BUSY, Location.PUBLIC_LOCAL);
  static final IsupMessage REL = IsupMessage.of(MessageType.REL).with(CAUSE, BUSY);
}
