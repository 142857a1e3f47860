package org.isupgw.mapping.jmh;

import java.util.List;
import java.util.Map;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.Decoded;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.Parameters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** Octets to messages and back. */
public class CodecBenchmark extends Typical {
  private static final List<Parameter<?>> OF_AN_IAM =
      List.of(
          Parameters.NATURE_OF_CONNECTION,
          Parameters.FORWARD_CALL,
          Parameters.CALLING_CATEGORY,
          Parameters.TRANSMISSION_MEDIUM,
          Parameters.CALLED_NUMBER,
          Parameters.CALLING_NUMBER,
          Parameters.USER_SERVICE_INFORMATION,
          Parameters.HOP_COUNTER);

  private record Sample(IsupMessage message, List<Parameter<?>> keys) {}

  private static final Map<String, Sample> SAMPLES =
      Map.of(
          "IAM", new Sample(IAM, OF_AN_IAM),
          "ACM", new Sample(ACM, List.of(Parameters.BACKWARD_CALL)),
          "REL", new Sample(REL, List.of(Parameters.CAUSE)));

  @Param({"IAM", "ACM", "REL"})
  public String type;

  private final IsupCodec codec = new IsupCodec(Dialect.ITU);
  private List<Parameter<?>> keys;
  private CircuitMessage message;
  private byte[] octets;

  @Setup
  public void choose() {
    Sample sample = SAMPLES.get(type);
    keys = sample.keys();
    message = new CircuitMessage(new Cic(5), sample.message());
    octets = codec.encode(message);
  }

  /** Only splits the message, since a parameter is decoded when it is read. */
  @Benchmark
  public IsupMessage decode() {
    return ((Decoded.Ok<CircuitMessage>) codec.decode(octets)).value().message();
  }

  @Benchmark
  public void decodeAndRead(Blackhole sink) {
    IsupMessage decoded = decode();
    for (Parameter<?> key : keys) {
      sink.consume(decoded.get(key).orElseThrow());
    }
  }

  /** Of a message that was built: a decoded one would only give back its octets. */
  @Benchmark
  public byte[] encode() {
    return codec.encode(message);
  }
}
