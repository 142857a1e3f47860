package org.isupgw.media.h248;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.isupgw.media.control.ControlSettings;
import org.isupgw.sdp.Codec;

/**
 * What the controller needs to drive one gateway.
 *
 * @param address where the gateway takes requests; over TCP and SCTP only the host counts
 * @param messageId our mId; if empty, the address that we listen on
 * @param terminations the TDM terminations that are ours
 * @param codecs the formats that the gateway has, most preferred first
 * @param resources whether it plays to, and hears digits from, a lone RTP termination
 * @param keepCalls how long its connections are kept while it does not answer
 */
public record H248Settings(
    String name,
    Transport transport,
    InetSocketAddress address,
    InetSocketAddress listen,
    String messageId,
    List<String> terminations,
    Duration auditInterval,
    List<Codec> codecs,
    boolean t38,
    boolean resources,
    Duration keepCalls)
    implements ControlSettings {
  public enum Transport {
    UDP,
    TCP,
    SCTP
  }

  public H248Settings {
    terminations = List.copyOf(terminations);
    codecs = List.copyOf(codecs);
    if (messageId.isEmpty()) {
      messageId =
          listen.getAddress().isAnyLocalAddress()
              ? "isupgw"
              : "[" + NetUtil.toAddressString(listen.getAddress()) + "]:" + listen.getPort();
    }
  }

  /** Keeps calls for the usual time. */
  public H248Settings(
      String name,
      Transport transport,
      InetSocketAddress address,
      InetSocketAddress listen,
      String messageId,
      List<String> terminations,
      Duration auditInterval,
      List<Codec> codecs,
      boolean t38,
      boolean resources) {
    this(
        name,
        transport,
        address,
        listen,
        messageId,
        terminations,
        auditInterval,
        codecs,
        t38,
        resources,
        DEFAULT_KEEP_CALLS);
  }

  @Override
  public List<String> endpoints() {
    return terminations;
  }

  @Override
  public boolean hasResources() {
    return resources;
  }
}
