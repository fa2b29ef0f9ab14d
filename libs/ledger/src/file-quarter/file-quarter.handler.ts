import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { STEP_OPTIONS } from '#filing/reports/options';
import type { Answer } from '../answer';
import type { Given } from '../options';
import { WritePath, type WriteRequest } from '../write-path';
import type { Approved } from './post-approved';

export type FilingStep = keyof typeof STEP_OPTIONS;

/** Drafts a quarter's filing, records it as filed or approved, posts its handbook, or withdraws it. */
export class StepFiling extends Command<Answer> {
  constructor(
    readonly request: WriteRequest,
    readonly step: FilingStep,
    readonly options: Given,
    readonly approved: Approved = {},
  ) {
    super();
  }
}

@CommandHandler(StepFiling)
export class StepFilingHandler implements ICommandHandler<StepFiling> {
  constructor(private readonly writes: WritePath) {}

  async execute({ request, step, options, approved }: StepFiling): Promise<Answer> {
    // Every command loads this handler, but only a filing should wait for the filing's code.
    const { takeStep } = await import('./steps');
    return this.writes.run(request, (work) =>
      takeStep(work, step, options, { ...approved, dryRun: request.dryRun }),
    );
  }
}
