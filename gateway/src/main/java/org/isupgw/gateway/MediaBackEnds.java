package org.isupgw.gateway;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ScheduledExecutorService;
import org.isupgw.config.MediaGatewayConfig;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.PacketTap;
import org.isupgw.media.builtin.BuiltinGateway;
import org.isupgw.media.builtin.BuiltinSettings;
import org.isupgw.media.builtin.SpanSettings;
import org.isupgw.media.builtin.TonePlan;
import org.isupgw.media.control.ControlSettings;
import org.isupgw.media.control.ControlSockets;
import org.isupgw.media.h248.H248Gateway;
import org.isupgw.media.h248.H248Settings;
import org.isupgw.media.mgcp.MgcpGateway;
import org.isupgw.media.mgcp.MgcpSettings;
import org.isupgw.sdp.Codec;

/** Makes the media back ends that a configuration asks for. */
final class MediaBackEnds {
  private MediaBackEnds() {}

  /** Not yet bound. An outside one has no endpoints until the call logic names them. */
  static MediaGateway make(
      MediaGatewayConfig config, ScheduledExecutorService loop, ControlSockets sockets) {
    if (config instanceof MediaGatewayConfig.Mgcp mgcp) {
      return new MgcpGateway(settings(mgcp), loop, PacketTap.NONE, sockets);
    }
    return config instanceof MediaGatewayConfig.H248 h248
        ? new H248Gateway(settings(h248), loop, PacketTap.NONE, sockets)
        : new BuiltinGateway(settings((MediaGatewayConfig.Builtin) config), loop);
  }

  /** Whether an outside gateway can go from one to the other with its connections. */
  static boolean isSameDevice(MediaGatewayConfig one, MediaGatewayConfig other) {
    if (one instanceof MediaGatewayConfig.H248 a && other instanceof MediaGatewayConfig.H248 b) {
      if (!a.transport().equals(b.transport())) {
        return false;
      }
      // A gateway that connects to us is known by its host alone.
      return a.transport().equals("udp")
          ? isSameDevice(a.common(), b.common())
          : a.common().address().getAddress().equals(b.common().address().getAddress())
              && a.common().listen().equals(b.common().listen());
    }
    return one instanceof MediaGatewayConfig.Mgcp a
        && other instanceof MediaGatewayConfig.Mgcp b
        && a.address().equals(b.address())
        && a.listen().equals(b.listen());
  }

  /** Of an outside gateway. */
  static ControlSettings controlSettings(MediaGatewayConfig config) {
    return config instanceof MediaGatewayConfig.H248 h248
        ? settings(h248)
        : settings((MediaGatewayConfig.Mgcp) config);
  }

  private static MgcpSettings settings(MediaGatewayConfig.Mgcp mgcp) {
    return new MgcpSettings(
        mgcp.name(),
        mgcp.address(),
        mgcp.listen(),
        List.of(),
        mgcp.auditInterval(),
        codecs(mgcp.codecs()),
        mgcp.t38(),
        mgcp.resourceEndpoint(),
        mgcp.keepCalls());
  }

  private static H248Settings settings(MediaGatewayConfig.H248 h248) {
    MgcpSettings common = settings(h248.common());
    return new H248Settings(
        common.name(),
        H248Settings.Transport.valueOf(h248.transport().toUpperCase(Locale.ROOT)),
        common.address(),
        common.listen(),
        h248.messageId(),
        common.endpoints(),
        common.auditInterval(),
        common.codecs(),
        common.t38(),
        h248.resources(),
        common.keepCalls());
  }

  private static List<Codec> codecs(List<String> names) {
    List<Codec> codecs = new ArrayList<>();
    for (String name : names) {
      codecs.add(Codec.named(name).orElseThrow());
    }
    return codecs;
  }

  static BuiltinSettings settings(MediaGatewayConfig.Builtin builtin) {
    MediaGatewayConfig.Rtp rtp = builtin.rtp();
    List<SpanSettings> spans =
        builtin.spans().stream()
            .map(
                span ->
                    new SpanSettings(
                        span.span(),
                        span.listen(),
                        span.address(),
                        span.timeslots(),
                        span.framesPerPacket()))
            .toList();
    BuiltinSettings.Options options =
        new BuiltinSettings.Options(
            rtp.latching(),
            rtp.timeout(),
            builtin.holdOff(),
            TonePlan.valueOf(builtin.tones().name()),
            builtin.announcements());
    return new BuiltinSettings(
        builtin.name(),
        rtp.address(),
        rtp.advertise(),
        rtp.firstPort(),
        rtp.lastPort(),
        spans,
        options);
  }
}
