package org.isupgw.console.access;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One line of the audit log.
 *
 * @param user null if the request named nobody that exists
 * @param address null if the action did not come by HTTP
 * @param summary how a reload or a rollback has ended; null for any other action
 * @param changes the first of its changes; null for any other action
 */
public record AuditEntry(
    long id,
    String time,
    @Nullable String user,
    @Nullable String address,
    String action,
    String outcome,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String summary,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> changes) {}
