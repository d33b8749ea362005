// Waiting that goes on at full speed behind another window. A browser slows a hidden page's timers, but not a worker's.
/* global Blob, URL, Worker */
/* exported sleep */

const ALARM_CLOCK = "onmessage = ({ data: [id, milliseconds] }) => setTimeout(() => postMessage(id), milliseconds);";

const alarms = { set: 0, waiting: new Map(), clock: new Worker(URL.createObjectURL(new Blob([ALARM_CLOCK]))) };

alarms.clock.addEventListener("message", ({ data: id }) => {
  alarms.waiting.get(id)();
  alarms.waiting.delete(id);
});

function sleep(milliseconds) {
  return new Promise((wake) => {
    alarms.waiting.set(++alarms.set, wake);
    alarms.clock.postMessage([alarms.set, milliseconds]);
  });
}
