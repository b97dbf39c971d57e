# Builds the pages' HTML, CSS and JavaScript into the program. src/report/page/page.h declares them.
find_file(JITSHOP_D3 d3.min.js PATHS /usr/share/nodejs/d3/dist /usr/share/javascript/d3
          NO_DEFAULT_PATH DOC "D3 5 or later, for reports")
if(JITSHOP_D3)
  # Debian's libjs-d3 is version 3, under the same name.
  file(STRINGS ${JITSHOP_D3} d3_version LIMIT_COUNT 1 REGEX "d3js\\.org v([5-9]|[1-9][0-9])\\.")
endif()
if(d3_version)
  set(plot_library ${JITSHOP_D3})
else()
  unset(JITSHOP_D3 CACHE)
  message(WARNING "D3 5 or later was not found, so this build will write no HTML reports. Install "
                  "it (Debian: node-d3), or set -DJITSHOP_D3=PATH/d3.min.js.")
endif()

function(embed_web_files target name)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/src/report/web/ OUTPUT_VARIABLE files)
  jitshop_embed(${target} ${name} ${files})
endfunction()

jitshop_embed(js_report_page js_plot_library ${plot_library})
set(shared_scripts elements.js figure.js axes.js)
embed_web_files(js_report_page js_page_template page.html)
embed_web_files(js_report_page js_page_style page.css plots.css gantt.css outlook.css)
embed_web_files(js_report_gantt js_gantt_svg_style gantt_svg.css)
embed_web_files(js_report js_report_script ${shared_scripts} curves.js heat_map.js box_plot.js
                tree.js record.js key.js choice.js front_plots.js policy_panel.js run_summary.js
                run.js study.js comparison.js report.js)
embed_web_files(js_report_outlook js_forecast_script ${shared_scripts} calendar.js outlook.js
                order_ranges.js coming_load.js forecast.js)
embed_web_files(js_report_outlook js_what_if_script ${shared_scripts} outlook.js what_if.js)
embed_web_files(js_report_gantt js_gantt_script ${shared_scripts} calendar.js schedule.js
                folding.js gantt_axis.js gantt_plot.js gestures.js gantt_view.js job_search.js
                order_trace.js order_list.js work_lists.js gantt.js)
