package org.isupgw.mapping;

import java.util.List;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.service.CallCompletion;
import org.isupgw.mapping.service.CallWaiting;
import org.isupgw.mapping.service.CallingCategory;
import org.isupgw.mapping.service.CarrierRouting;
import org.isupgw.mapping.service.ClosedUserGroup;
import org.isupgw.mapping.service.ConnectedLine;
import org.isupgw.mapping.service.Diversion;
import org.isupgw.mapping.service.HopCounter;
import org.isupgw.mapping.service.Notifications;
import org.isupgw.mapping.service.Priority;
import org.isupgw.mapping.service.Service;
import org.isupgw.mapping.service.ServiceNumber;
import org.isupgw.mapping.service.Subaddressing;
import org.isupgw.mapping.service.UserToUser;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.SipTrunk;

/** The supplementary services, and what they add to the messages that follow the IAM. */
public final class Services {
  /** The calling identity follows those that add parameters to the caller's number. */
  static final List<Service> ALL =
      List.of(
          new HopCounter(),
          new ClosedUserGroup(),
          new CarrierRouting(),
          new Subaddressing(),
          new CallingCategory(),
          new CallingIdentity(),
          new ConnectedLine(),
          new Priority(),
          new Diversion(),
          new ServiceNumber(),
          new CallWaiting(),
          new UserToUser(),
          new Notifications(),
          new CallCompletion());

  private Services() {}

  /** The headers for the SIP message that stands for an ACM, CPG, ANM, CON or REL. */
  public static SipHeaders headers(IsupMessage message, IsupMessage iam, SipTrunk trunk) {
    return ALL.stream()
        .map(service -> service.headers(message, iam, trunk))
        .reduce(SipHeaders.NONE, SipHeaders::with);
  }

  /** The message, our own or an enclosed one, with what the headers around it say. */
  public static IsupMessage apply(
      IsupMessage message, SipHeaders headers, IsupMessage iam, SipTrunk trunk) {
    IsupMessage heard = overlay(message, headers, iam, trunk);
    if (!trunk.carriesIsup()) {
      return heard;
    }
    SipHeaders faithful = headers(message, iam, Diversion.writingLike(headers, trunk));
    return Enclosed.merge(message, heard, overlay(message, faithful, iam, trunk));
  }

  private static IsupMessage overlay(
      IsupMessage message, SipHeaders headers, IsupMessage iam, SipTrunk trunk) {
    IsupMessage result = message;
    for (Service service : ALL) {
      result = service.apply(result, headers, iam, trunk);
    }
    return result;
  }
}
