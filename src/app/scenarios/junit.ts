import { parse } from 'node:path';
import { markup } from '../../base/files/markup.js';
import { describeMeasured } from './measurements.js';
import type { RunResult } from './outcome.js';
import { problemText, titleOf } from './report-text.js';
import type { SuiteReport } from './suite.js';

export function junitXml({ runs, leftOut, counts, startedAt, psdctl, on, reactionMs }: SuiteReport): string {
  const seconds = runs.reduce((sum, run) => sum + run.durationMs, 0) / 1000;
  const totals = markup`tests="${runs.length + leftOut.length}" failures="${counts.FAIL}" errors="${counts.ERROR}" time="${seconds}"`;
  const skipped = leftOut.map(
    ({
      name,
      file,
      reason,
    }) => markup`    <testcase name="${name}" classname="${parse(file).name}" file="${file}" time="0">
      <skipped message="${reason}"/>
    </testcase>
`,
  );
  return String(markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="psdctl" ${totals}>
  <testsuite name="psdctl scenarios" ${totals} skipped="${leftOut.length}" timestamp="${startedAt.slice(0, 19)}">
    <properties>
      <property name="psdctl" value="${psdctl}"/>
      <property name="on" value="${on}"/>
      <property name="reactionMs" value="${reactionMs}"/>
    </properties>
${runs.map(testcase)}${skipped}  </testsuite>
</testsuites>
`);
}

function testcase(run: RunResult) {
  const { file, problem, rules, trace } = run;
  const tag = run.result === 'FAIL' ? 'failure' : 'error';
  const evidence = [
    ...(rules.length ? [`Rules: ${rules.join(', ')}`] : []),
    ...run.measurements.map(describeMeasured),
    ...(trace ? [`[[ATTACHMENT|${trace}]]`] : []),
  ];
  return markup`    <testcase name="${titleOf(run)}" classname="${parse(file).name}" file="${file}" time="${run.durationMs / 1000}">
${problem && markup`      <${tag} message="${problem.message}" type="${run.result}">${problemText(run)}</${tag}>\n`}      <system-out>${evidence.join('\n')}</system-out>
    </testcase>
`;
}
