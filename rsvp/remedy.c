#include "rsvp/remedy.h"

#include "rsvp/wire/errors.h"

enum { ANY_VALUE = -1 };

/* The first row that fits counts. Errors that only other routers send go by their numbers. */
static const struct remedy {
    uint8_t code;
    int32_t value;
    const char *text;
} remedies[] = {
    {CODE_ADMISSION, 1, "Ask for a longer delay, or give another path."},
    {CODE_ADMISSION, 3, "Ask for smaller packets, or raise the MTU there."},
    {CODE_ADMISSION, ADMISSION_BAD_ASSOCIATION, "Have the head send an ASSOCIATION of type 1."},
    {CODE_ADMISSION, ANY_VALUE,
     "Ask for less bandwidth, raise the setup priority, or free capacity there."},
    {CODE_POLICY, POLICY_PREEMPTED, "Raise the holding priority, or add capacity there."},
    {CODE_POLICY, 20, "Raise the holding priority, or add capacity there."},
    {CODE_POLICY, ANY_VALUE, "Check that node's policy and log."},
    {CODE_NO_PATH, ANY_VALUE, "That node has lost the LSP; check whether it restarted."},
    {CODE_NO_SENDER, ANY_VALUE, "That node has lost the LSP; check whether it restarted."},
    {CODE_CONFLICTING_STYLE, ANY_VALUE, "Give all LSPs of the tunnel one style."},
    {CODE_UNKNOWN_STYLE, ANY_VALUE, "Have the tail answer with the FF or SE style."},
    {7, ANY_VALUE, "Give a destination port in all sessions to that address, or in none."},
    {8, ANY_VALUE, "Give a source port for all senders of the session, or for none."},
    {CODE_PREEMPTED, ANY_VALUE, "Raise the holding priority, or add capacity there."},
    {CODE_UNKNOWN_CLASS, ANY_VALUE,
     "Turn off the feature that sends the object, or avoid that node."},
    {CODE_UNKNOWN_CTYPE, ANY_VALUE,
     "Turn off the feature that sends the object, or avoid that node."},
    {CODE_TRAFFIC_CONTROL, ANY_VALUE, "Ask for a bandwidth, signal or width that the link offers."},
    {CODE_TRAFFIC_SYSTEM, ANY_VALUE, "Check that node's switch."},
    {CODE_SYSTEM, ANY_VALUE, "Check that node's log, memory and LSP limit."},
    {CODE_ROUTING, ROUTING_BAD_EXPLICIT_ROUTE, "Correct the hops and labels of the path."},
    {CODE_ROUTING, ROUTING_BAD_STRICT_NODE,
     "Make the next hop loose, or name a neighbour of that node."},
    {CODE_ROUTING, ROUTING_BAD_LOOSE_NODE,
     "Add hops that this node can reach, or relax the constraints."},
    {CODE_ROUTING, ROUTING_BAD_INITIAL_SUBOBJECT, "Check that the nodes agree on their addresses."},
    {CODE_ROUTING, ROUTING_NO_ROUTE, "Check that link and the affinities, or give another path."},
    {CODE_ROUTING, ROUTING_UNACCEPTABLE_LABEL, "Free the label, or let the head choose one."},
    {CODE_ROUTING, ROUTING_LOOP, "Take the repeated node out of the path."},
    {CODE_ROUTING, 8, "Turn RSVP on at the router before that node, or give another path."},
    {CODE_ROUTING, ROUTING_LABEL_ALLOCATION, "Free a label there, or give another path."},
    {CODE_ROUTING, ROUTING_UNSUPPORTED_PAYLOAD, "Ask for a payload that the tail takes."},
    {CODE_ROUTING, ROUTING_LABEL_SET,
     "No label is free all the way: free one, convert, or give another path."},
    {CODE_ROUTING, ROUTING_SWITCHING_TYPE,
     "Check that both ends give the link this switching type."},
    {CODE_ROUTING, ROUTING_UNSUPPORTED_ENCODING, "Ask for an encoding that the link offers."},
    {CODE_ROUTING, ROUTING_UNSUPPORTED_PROTECTION,
     "Accept the link's protection type, or give another path."},
    {CODE_ROUTING, ROUTING_UNKNOWN_INTERFACE,
     "Check that both ends agree on the link's addresses or IDs."},
    {CODE_ROUTING, ROUTING_UNSUPPORTED_RECOVERY, "Ask for another kind of recovery, or none."},
    {CODE_ROUTING, ROUTING_PROTECTION_NOT_APPLICABLE,
     "Correct the PROTECTION and ASSOCIATION objects that the head sends."},
    {CODE_ROUTING, 19, "Correct the PRIMARY_PATH_ROUTE object that the head sends."},
    {CODE_ROUTING, 20, "Have the head send PRIMARY_PATH_ROUTE only for a secondary LSP."},
    {CODE_ROUTING, 22, "Give a path that avoids the blockage, or let that node try more routes."},
    {CODE_ROUTING, 64, "Use only the kinds of exclusion that this node knows."},
    {CODE_ROUTING, ROUTING_INCONSISTENT_SUBOBJECT, "Correct the exclusions."},
    {CODE_ROUTING, ROUTING_LOCAL_NODE_EXCLUDED, "Remove the exclusion, or give another path."},
    {CODE_ROUTING, ROUTING_BLOCKED_BY_EXCLUSION, "Remove the exclusion, or give another path."},
    {CODE_ROUTING, ROUTING_XRO_TOO_COMPLEX, "Exclude less."},
    {CODE_ROUTING, ROUTING_EXRS_TOO_COMPLEX, "Exclude less."},
    {CODE_NOTIFY, NOTIFY_RRO_TOO_LARGE, "The LSP stands, but its route is not recorded."},
    {CODE_NOTIFY, NOTIFY_RRO_NOTIFICATION, "The LSP stands, but its route is not recorded."},
    {CODE_NOTIFY, 3, "The LSP stands on a detour. Repair the link or node after that one."},
    {CODE_NOTIFY, NOTIFY_CHANNEL_ACTIVE, "The LSP has stood throughout."},
    {CODE_NOTIFY, NOTIFY_CHANNEL_DEGRADED,
     "The LSP stands. Check the node at the far end and the control channel to it."},
    {CODE_NOTIFY, NOTIFY_LINK_MAINTENANCE, "Move the LSP off that link before the work starts."},
    {CODE_NOTIFY, NOTIFY_NODE_MAINTENANCE, "Wait for that node to come back, or avoid it."},
    {CODE_NOTIFY, NOTIFY_LSP_FAILURE, "Check the fibre and the ports at both ends."},
    {CODE_NOTIFY, NOTIFY_LSP_RECOVERED, "The LSP works again."},
    {CODE_NOTIFY, NOTIFY_LSP_LOCALLY_FAILED, "Check the fibre and the ports at both ends."},
    {29, ANY_VALUE, "Have the head not require that attribute, or avoid that node."},
    {30, ANY_VALUE, "Have the head not require that attribute, or avoid that node."},
    {31, ANY_VALUE, "Clear the alarm on that node's equipment."},
    {CODE_REROUTE, ANY_VALUE, "Move the LSP off that node or link."},
};

const char *error_remedy(uint8_t code, uint16_t value)
{
    for (size_t i = 0; i < COUNT_OF(remedies); i++)
        if (remedies[i].code == code &&
            (remedies[i].value == ANY_VALUE || remedies[i].value == value))
            return remedies[i].text;
    return "See that node's log.";
}
