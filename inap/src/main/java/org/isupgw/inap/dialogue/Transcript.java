package org.isupgw.inap.dialogue;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.inap.ops.ApplyCharging;
import org.isupgw.inap.ops.ApplyChargingReport;
import org.isupgw.inap.ops.EventReportBCSM;
import org.isupgw.inap.ops.InapCodec;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.ops.Shown;
import org.isupgw.inap.sccp.GlobalTitle;
import org.isupgw.inap.sccp.Management;
import org.isupgw.inap.sccp.ReturnCause;
import org.isupgw.inap.sccp.SccpAddress;
import org.isupgw.inap.sccp.SccpException;
import org.isupgw.inap.sccp.Unitdata;
import org.isupgw.inap.tcap.Component;
import org.isupgw.inap.tcap.DialoguePdu;
import org.isupgw.inap.tcap.TcapMessage;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/**
 * An SCCP message in words, with the TCAP and INAP inside it.
 *
 * @param label the TCAP message type and the names of its components
 * @param harmless false if it holds digits that a caller keyed in, or what cannot be read
 * @param releases whether it holds a ReleaseCall
 */
public record Transcript(String label, List<Shown> fields, boolean harmless, boolean releases) {
  /** Reads any octets. A segment is not joined to its fellows. */
  public static Transcript of(Octets sccp) {
    return new Scribe().read(sccp);
  }

  private static final class Scribe {
    private final List<Shown> fields = new ArrayList<>();
    private boolean harmless = true;
    private boolean releases;

    Transcript read(Octets octets) {
      String label;
      try {
        label = sccp(Unitdata.decode(octets));
      } catch (SccpException e) {
        label = "malformed SCCP";
        fields.add(fault(e));
      } catch (BerException e) {
        label = "malformed TCAP";
        fields.add(fault(e));
      }
      return new Transcript(label, List.copyOf(fields), harmless, releases);
    }

    private String sccp(Unitdata message) throws BerException, SccpException {
      fields.add(
          new Shown(
              "sccp",
              message.type().name(),
              true,
              List.of(
                  address("calledParty", message.called()),
                  address("callingParty", message.calling()))));
      Unitdata.Segment segment = message.segment();
      if (message.type().isReturned()) {
        ReturnCause cause = new ReturnCause(message.handling());
        fields.add(Shown.code("returnCause", cause));
        fields.add(guarded("data", message.data()));
        return message.type() + " " + cause;
      }
      if (segment != null && !(segment.first() && segment.remaining() == 0)) {
        fields.add(guarded("data", message.data()));
        return "segment, " + segment.remaining() + " to follow";
      }
      if (message.called().ssn() == Management.SSN) {
        Management management = Management.decode(message.data());
        return management.type() + " SSN " + management.ssn();
      }
      return tcap(TcapMessage.decode(message.data()));
    }

    private static Shown address(String name, SccpAddress address) {
      List<Shown> parts = new ArrayList<>();
      add(parts, "pointCode", address.pointCode());
      add(parts, "ssn", address.ssn());
      GlobalTitle title = address.title();
      add(parts, "globalTitle", title == null ? null : title.digits());
      return new Shown(
          name, address.routeOnSsn() ? "routed on SSN" : "routed on global title", true, parts);
    }

    private String tcap(TcapMessage message) {
      List<Shown> parts = new ArrayList<>();
      add(parts, "otid", message.otid());
      add(parts, "dtid", message.dtid());
      add(parts, "dialogue", message.dialogue() == null ? null : dialogue(message.dialogue()));
      add(parts, "abortCause", message.cause());
      fields.add(new Shown("tcap", message.type().name(), true, parts));
      List<Shown> components = message.components().stream().map(this::component).toList();
      fields.addAll(components);
      String names = components.stream().map(Shown::name).collect(Collectors.joining(", "));
      return (message.type() + " " + names).strip();
    }

    private static String dialogue(DialoguePdu pdu) {
      if (pdu instanceof DialoguePdu.Request request) {
        return "proposes " + request.context();
      }
      if (pdu instanceof DialoguePdu.Response response) {
        return (response.accepted() ? "accepts " : "refuses, and names ") + response.context();
      }
      if (pdu instanceof DialoguePdu.Abort abort) {
        return abort.byProvider() ? "aborted by TCAP" : "aborted by its user";
      }
      return "cannot be read";
    }

    private Shown component(Component component) {
      if (component instanceof Component.Invoke invoke) {
        return invoke(invoke);
      }
      if (component instanceof Component.ReturnResult result) {
        return shown("result", result.invokeId(), result(result.result()));
      }
      if (component instanceof Component.ReturnError error) {
        String text =
            InapCodec.readError(error.errorCode(), error.parameter())
                .map(InapError::text)
                .orElse(Integer.toString(error.errorCode()));
        return shown("error " + text, error.invokeId(), List.of());
      }
      if (component instanceof Component.Reject reject) {
        return shown("reject (" + reject.problem().text() + ")", reject.invokeId(), List.of());
      }
      harmless = false;
      Component.Unreadable bad = (Component.Unreadable) component;
      return shown(bad.problem().text(), bad.invokeId(), List.of());
    }

    private Shown invoke(Component.Invoke invoke) {
      String name = InapCodec.name(invoke.opcode());
      List<Shown> parts = new ArrayList<>();
      add(parts, "linkedId", invoke.linkedId());
      try {
        parts.addAll(InapCodec.show(invoke.opcode(), invoke.argument()));
        Operation operation = InapCodec.read(invoke.opcode(), invoke.argument());
        releases |= operation instanceof ReleaseCall;
        name += gist(operation);
      } catch (BerException e) {
        parts.add(fault(e));
        if (invoke.argument() != null) {
          parts.add(guarded("argument", invoke.argument()));
        }
      }
      return shown(name, invoke.invokeId(), parts);
    }

    /** Never a number, since a label is shown to everyone. */
    private static String gist(Operation operation) {
      if (operation instanceof EventReportBCSM report) {
        return " DP " + report.point().number();
      }
      if (operation instanceof ApplyCharging grant) {
        return " " + seconds(grant.period()) + (grant.releases() ? " then release" : "");
      }
      if (operation instanceof ApplyChargingReport report
          && report.time() instanceof ApplyChargingReport.SinceAnswer used) {
        return " " + seconds(used.time());
      }
      return operation instanceof ReleaseCall release && release.cause() != null
          ? " cause " + release.cause().value().value()
          : "";
    }

    private static String seconds(Duration time) {
      return BigDecimal.valueOf(time.toMillis(), 3).stripTrailingZeros().toPlainString() + " s";
    }

    /** What a caller keys in may be a PIN, so it is treated like what might be withheld. */
    private List<Shown> result(@Nullable Tlv result) {
      if (result == null) {
        return List.of();
      }
      try {
        return List.of(guarded("digitsResponse", InapCodec.readResult(result).digits()));
      } catch (BerException e) {
        return List.of(fault(e), guarded("result", result));
      }
    }

    private static Shown shown(String name, @Nullable Integer invokeId, List<Shown> parts) {
      return new Shown(name, invokeId == null ? "" : "invoke id " + invokeId, true, parts);
    }

    private Shown fault(Exception e) {
      harmless = false;
      return Shown.code("fault", String.valueOf(e.getMessage()));
    }

    private Shown guarded(String name, Object value) {
      harmless = false;
      return Shown.text(name, value);
    }

    private static void add(List<Shown> parts, String name, @Nullable Object value) {
      if (value != null) {
        parts.add(Shown.code(name, value));
      }
    }
  }
}
